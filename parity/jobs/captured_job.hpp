// What a captured PostScript job says about itself in its PJL and its DSC comments.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace winppd {

struct SentFeature {
  std::string keyword, option;
  std::string code;  ///< With LF line ends.
  bool operator==(const SentFeature&) const = default;
};

struct CapturedJob {
  /// Reads `start`, then the descriptor `rest` if there is one. Answers nothing if the job is not PostScript.
  static std::optional<CapturedJob> read(std::string_view start, int rest = -1);

  /// Each different size that a PageSize, PageRegion or CustomPageSize block selects.
  [[nodiscard]] std::vector<std::string> page_sizes() const;

  std::vector<std::string> pjl;
  std::optional<std::string> target_device;
  std::map<std::string, std::string> timeouts;  ///< By "JobTimeout" and "WaitTimeout".
  /// The prolog, the setup, and each page that differs from the one before.
  std::vector<std::vector<SentFeature>> sections{1};
  std::vector<std::string> bounding_boxes;  ///< Each different one, in order of appearance.
  bool error_handler = false;

  bool through_cups = false;
};

}  // namespace winppd

// The findings of an earlier `parity --json`, so that a run can fail on new ones only.
#pragma once

#include <string>
#include <string_view>
#include <unordered_set>

#include "parity/checks/finding.hpp"

namespace winppd::cli {

class Baseline {
 public:
  Baseline() = default;
  /// Throws Error.
  explicit Baseline(const std::string& path);

  /// Lines do not count, as any edit moves them. A PPD that the baseline lacks under this path is looked
  /// up by its file name, so that a checkout may move.
  [[nodiscard]] bool knows(std::string_view source, const Finding& finding) const;

 private:
  std::unordered_set<std::string> sources_;
  std::unordered_set<std::size_t> fingerprints_;
};

}  // namespace winppd::cli

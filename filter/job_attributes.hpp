// The Windows values that bear on one job: the printer's, and those of its page size, tray and bin.
#pragma once

#include <string>
#include <vector>

#include "attrs/model/attributes.hpp"
#include "filter/text/json_writer.hpp"

namespace winppd {

/// Holds copies, so that the PPD can be freed before the job streams.
class JobAttributes {
 public:
  JobAttributes(const Model& ppd, const std::string& job_options);

  /// "PageSize A4: PaperDimension = 209903 x 297039 (line 30)", one for each attribute, not yet escaped.
  [[nodiscard]] const std::vector<std::string>& lines() const { return lines_; }
  [[nodiscard]] const std::string& target_device() const { return target_device_; }
  /// Writes the members "global" and "selected", with text cut to `longest_text` bytes.
  void write(JsonWriter& json, std::size_t longest_text) const;

 private:
  struct Group {
    std::string feature, option;
    std::vector<std::pair<const Attribute*, Value>> values;
  };
  static Group collect(const Item& item);
  void add_lines(const Group& group, std::string_view prefix);

  Group global_;
  std::vector<Group> selected_;
  std::vector<std::string> lines_;
  std::string target_device_;
};

/// The argument of %%TargetDevice: the first *Product and the first *PSVersion.
std::string target_device(const Model& ppd);

}  // namespace winppd

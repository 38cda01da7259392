// The lines that winppd adds at the top of a queue's PPD.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "filter/accounts/markers.hpp"

namespace winppd {

/// cupsd accepts only a port monitor that the PPD names.
bool has_monitor_line(std::string_view ppd);
std::string with_monitor_line(std::string_view ppd);

/// What a queue's template needs in its PPD.
struct TemplateNeeds {
  std::vector<Marker> markers;
  std::vector<std::string> offers;  ///< Lines that tell clients of job-account-id and job-password.
};
/// For a PPD that has none of the filter's lines.
std::string with_filter_lines(std::string_view ppd, const TemplateNeeds& needs);
/// Undoes that byte for byte, and touches nothing else.
std::string without_filter_lines(std::string_view ppd);

/// A comment by which a PPD is known to have the cures of `fix`, also when the record of them is gone.
bool has_stamp(std::string_view ppd);
std::string with_stamp(std::string_view ppd);
std::string without_stamp(std::string_view ppd);

}  // namespace winppd

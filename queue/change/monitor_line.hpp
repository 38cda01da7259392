// The one line that `enable` adds to a queue's PPD: cupsd accepts only a port monitor that the PPD names.
#pragma once

#include <string>
#include <string_view>

namespace winppd {

bool has_monitor_line(std::string_view ppd);
std::string with_monitor_line(std::string_view ppd);
/// Undoes with_monitor_line() and with_markers() byte for byte, and touches nothing else.
std::string without_filter_lines(std::string_view ppd);

}  // namespace winppd

// Asks CUPS's own cupstestppd, since no copy of its rules would stay true.
#pragma once

#include <string>
#include <vector>

#include "winppd/reading.hpp"

namespace winppd::cli {

/// A warning about `name` for each reason why it fails this text. A missing vendor filter is none.
std::vector<Diagnostic> cupstestppd_warnings(std::string_view ppd, const std::string& name);

}  // namespace winppd::cli

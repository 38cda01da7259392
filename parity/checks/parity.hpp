// Sets the Windows reading beside what the PPD library makes of the same file.
#pragma once

#include <span>
#include <vector>

#include "parity/checks/comparison.hpp"

namespace winppd {

/// Worst first.
std::span<const Check> all_checks();

std::vector<Finding> find_differences(Comparison& comparison);

}  // namespace winppd

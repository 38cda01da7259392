// Compares two PPDs by their Windows values.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "attrs/model/model.hpp"
#include "parity/jobs/mismatch.hpp"

namespace winppd {

/// Origins and lines do not count.
std::vector<Mismatch> compare_values(const Model& a, const Model& b);

/// What no attribute shows: the JCL wrapper, the patches, and the constraints that can apply.
std::vector<Mismatch> compare_job_entries(const Model& a, const Model& b);

/// Both of these.
std::vector<Mismatch> compare_ppds(const Model& a, const Model& b);

/// Adds a mismatch if the names that both lists have stand in another order.
void compare_order(std::string noun, std::vector<std::string_view> a, std::vector<std::string_view> b,
                   std::vector<Mismatch>& found);

}  // namespace winppd

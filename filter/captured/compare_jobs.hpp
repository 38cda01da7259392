// Compares two captured jobs by what they ask of the printer.
#pragma once

#include "attrs/model/compare_values.hpp"
#include "filter/captured/captured_job.hpp"

namespace winppd {

std::vector<Mismatch> compare_jobs(const CapturedJob& a, const CapturedJob& b);

}  // namespace winppd

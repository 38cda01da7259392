// Compares two captured jobs by what they ask of the printer.
#pragma once

#include "parity/compare_values.hpp"
#include "parity/jobs/captured_job.hpp"

namespace winppd {

std::vector<Mismatch> compare_jobs(const CapturedJob& a, const CapturedJob& b);

}  // namespace winppd

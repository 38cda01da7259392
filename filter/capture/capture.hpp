// Stores a job, and a record of it, in the capture spool.
#pragma once

#include <filesystem>

#include "filter/job.hpp"
#include "filter/log.hpp"

namespace winppd {

/// Reads `job.files`, or `input` if there are none. Returns the path of the stored job. If it throws, it
/// has stored nothing.
std::filesystem::path capture_job(const Job& job, int input, const Log& log);

}  // namespace winppd

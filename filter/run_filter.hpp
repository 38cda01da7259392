// The filter as a function, shared by the program and by the libcupsfilters entry point.
#pragma once

#include <functional>

#include "filter/job.hpp"
#include "filter/log.hpp"

namespace winppd {

/// Reads `job.files`, or `input` if there are none. Returns the exit status, which is non-zero only if the
/// job could not be read or written.
int run_filter(const Job& job, int input, int output, const Log& log,
               const std::function<bool()>& is_cancelled = {}) noexcept;

}  // namespace winppd

// Jobs and job options that are named on the command line.
#pragma once

#include <optional>

#include "cli/ppd_input.hpp"
#include "parity/jobs/predict.hpp"

namespace winppd::cli {

/// Each job of the file, and at least one. Throws Error.
std::vector<DeviceControl> read_job_file(const std::string& name);

/// As job options, if this is the PPD of a queue.
std::optional<std::string> queue_defaults_of(const PpdInput& input);

/// The filter's settings, if this is the PPD of a queue that is enabled and adds Windows' values.
std::optional<Settings> filter_of(const PpdInput& input);

}  // namespace winppd::cli

// What /proc says of other processes.
#pragma once

#include <sys/types.h>

#include <optional>
#include <vector>

#include "filter/job.hpp"

namespace winppd {

/// Nothing where /proc cannot be listed.
std::optional<std::vector<pid_t>> children_of(pid_t parent);

/// A job's side channel cannot tell, since the backend's children inherit that. True also where /proc does
/// not show cupsd's children.
bool backend_may_be_running(const Job& job);

}  // namespace winppd

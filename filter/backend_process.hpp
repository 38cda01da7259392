// Whether a job's backend still runs. Its side channel cannot tell, since the backend's children inherit
// that.
#pragma once

#include "filter/job.hpp"

namespace winppd {

/// True also where /proc does not show cupsd's children.
bool backend_may_be_running(const Job& job);

}  // namespace winppd

// What stands before a job's page description: UEL, PJL, Ctrl-D and vendors' tickets.
#pragma once

#include <functional>
#include <string_view>

#include "filter/stream/job_stream.hpp"

namespace winppd {

/// Moves the cursor past all that, and answers whether PostScript starts there. `on_command`, if given,
/// gets each PJL line.
bool find_postscript(JobStream& stream, const std::function<void(std::string_view)>& on_command = {});

}  // namespace winppd

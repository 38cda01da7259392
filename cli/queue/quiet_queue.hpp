// Keeps a queue from starting jobs. cupsd restarts the current job whenever a queue's PPD or monitor is set,
// and pausing does so too, so the pause has to fall between two jobs.
#pragma once

#include <functional>

#include "cli/queue/server.hpp"

namespace winppd::cli {

struct Patience {
  unsigned seconds = 30;
  bool then_interrupt = false;  ///< Pause after that time all the same.
};

/// Runs `change` while no job prints or starts. Whatever happens, Ctrl-C included, the queue ends as it
/// was: paused or not, holding new jobs or not, and with the same jobs held.
void while_quiet(Server& server, const std::string& name, Patience patience,
                 const std::function<void()>& change);

}  // namespace winppd::cli

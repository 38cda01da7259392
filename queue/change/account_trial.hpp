// Tries a PPD's account option on a cupsd of winppd's own, before a template relies on it.
#pragma once

#include "queue/change/plan.hpp"

namespace winppd {

/// Throws Error where the driver sends the printer no code. Where no trial can be had, the plan gains a note.
void try_markers(const ServerFiles& files, const std::string& queue, QueuePlan& plan);

}  // namespace winppd

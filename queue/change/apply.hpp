// The one way to change a queue: lock, read, plan, pause, write, read back and reopen.
#pragma once

#include "queue/change/plan.hpp"
#include "queue/change/queue_admin.hpp"
#include "queue/cupsd/quiet_queue.hpp"

namespace winppd {

struct ChangeManner {
  bool dry_run = false;
  Patience patience;
};

struct QueueOutcome {
  QueueState state;  ///< As the plan leaves it.
  QueuePlan plan;
};

/// Both throw Error or std::runtime_error. The queue is then as it was, or the message says how to get it so.
QueueOutcome change_queue(QueueAdmin& admin, const std::string& name, const QueueGoal& goal,
                          const ChangeManner& how);
/// `state` has the name, the device and the PPD. The queue accepts no job before it is whole, and else does
/// not stay.
QueueOutcome create_queue(QueueAdmin& admin, QueueState state, const QueueGoal& goal,
                          const ChangeManner& how);

}  // namespace winppd

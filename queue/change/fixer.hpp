// Cures a queue that is in use, and takes that back.
#pragma once

#include "parity/align/align.hpp"
#include "queue/change/fix_record.hpp"
#include "queue/change/queue_admin.hpp"

namespace winppd {

struct ChangeManner {
  bool dry_run = false;
  Patience patience;
};

/// What was done to one queue, or would be.
struct FixOutcome {
  std::string queue;
  bool has_changed = false;
  bool is_repeated = false;  ///< On a PPD that was replaced, with the flags given before.
  bool was_enabled = false, is_enabled = false;
  Alignment alignment;
  std::vector<std::string> notes;
};

/// Both throw Error, or std::runtime_error, and the queue is then as it was or can be undone.
FixOutcome fix_queue(QueueAdmin& admin, const QueueState& state, const FixFlags& flags,
                     const ChangeManner& how);
FixOutcome undo_fix(QueueAdmin& admin, const QueueState& state, const ChangeManner& how);

}  // namespace winppd

// Decides what a command is to do to a queue. It does no I/O.
#pragma once

#include "filter/accounts/markers.hpp"
#include "parity/align/live_queue.hpp"
#include "queue/change/queue_state.hpp"

namespace winppd {

struct QueueGoal {
  enum class Kind { Enable, Disable, Fix, Undo } kind = Kind::Fix;
  FixFlags flags;
  std::optional<std::string> driver;  ///< A PPD to install in place of the queue's.
  bool is_forced = false;
  bool assumes_filter = false;  ///< It is installed, though that cannot be seen.
  bool is_one_of_all = false;
  bool is_new_queue = false;
  std::string job_template;  ///< For a new queue, from a Windows job.
};

struct QueuePlan {
  struct FileChange {
    std::filesystem::path path;
    std::optional<std::string> text;  ///< Nothing removes the file.
  };

  std::optional<std::string> ppd;
  bool is_enabled = false;
  OptionValues defaults;  ///< Only the changes. An empty value removes one.
  std::vector<FileChange> files;
  std::optional<FixRecord> record;  ///< To be written before all else.
  bool removes_record = false;
  std::vector<Marker> untried_markers;  ///< Only a trial job can show that these reach the printer.
  bool needs_pause = false;             ///< Defaults alone can change while a job prints.

  /// The rest is for the report.
  bool was_enabled = false;
  bool is_repeated = false;  ///< On a PPD that was replaced, with the flags given before.
  bool keeps_cures = false;  ///< An undo cannot take them all out.
  QueueCure cure;
  std::vector<DefaultChange> defaults_changed;  ///< The PPD's, and the queue's with their -default.
  std::vector<std::string> notes;

  [[nodiscard]] bool changes_queue() const { return needs_pause || !defaults.empty() || removes_record; }
};

/// Throws Error where the goal cannot be reached, or only by making the queue worse.
QueuePlan plan_change(const QueueState& state, const QueueGoal& goal);

}  // namespace winppd

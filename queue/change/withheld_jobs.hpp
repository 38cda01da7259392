// The jobs that the filter has not printed for lack of a code, and that wait in the queue.
#pragma once

#include "queue/change/queue_admin.hpp"

namespace winppd {

/// Jobs of one user that wait for the same thing.
struct WaitingUser {
  std::string user, reason;
  std::vector<int> jobs;

  [[nodiscard]] std::string restart_command() const;
};

std::vector<WaitingUser> waiting_users(Server& server, const std::string& queue, bool has_template);

/// Stopped jobs count against MaxJobs, at which cupsd refuses every job for every queue.
std::optional<Diagnostic> warning_of_full_server(QueueAdmin& admin, const std::string& queue);

/// A class has no template of its own, and its clients get the markers in the PPD of one member for all.
std::vector<Diagnostic> warnings_on_classes(QueueAdmin& admin, const QueueState& member);
/// For waiting jobs that hold another queue's marker, where no filter would stop them.
std::vector<Diagnostic> warnings_on_markers_in_jobs(Server& server, const QueueState& state);

}  // namespace winppd

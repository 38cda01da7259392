// Attaches the filter to queues and detaches it, so that no job is lost and nothing else changes.
#pragma once

#include <functional>

#include "cli/queue/server_files.hpp"
#include "cli/verbs.hpp"

namespace winppd::cli {

inline constexpr std::string_view kHarmOfFilter =
    "the driver sends no PostScript, and behind the filter this backend can lose the copies and options of "
    "PDF and image jobs";

/// A queue that the filter cannot be attached to. With --all, that is no failure.
struct Unsuitable : Error {
  Unsuitable(const Queue& queue, const std::string& why)
      : Error({"unsuitable-queue", queue.name, 0, why + "; nothing was changed"}) {}
};

struct QueueState {
  Queue queue;
  std::optional<std::string> ppd;
  std::string monitor;
  bool monitor_is_known = true;  ///< cupsd does not report a raw queue's.

  [[nodiscard]] bool attached() const { return monitor == kFilterName; }
  [[nodiscard]] bool sends_postscript() const;
  /// Its jobs reach the backend as files that it may act on, which they no longer do behind the filter.
  [[nodiscard]] bool is_harmed_by_filter() const;
};

class QueueAdmin {
 public:
  explicit QueueAdmin(const Request& request) : request_(request), files_(ServerFiles::of(server_)) {}

  [[nodiscard]] Server& server() { return server_; }
  [[nodiscard]] const std::optional<ServerFiles>& files() const { return files_; }

  /// Runs `act` on each queue of the request. One queue's failure is reported, and the rest go on.
  ExitStatus for_each_queue(const std::function<ExitStatus(const QueueState&)>& act);
  QueueState look_at(const std::string& name);

  /// Throws unless cupsd will be able to run the filter: without it, the queue would stop every job.
  void require_filter(const std::string& queue) const;
  void attach(const std::string& name);
  /// Answers whether the filter was attached.
  bool detach(const std::string& name);

 private:
  const Request& request_;
  Server server_;
  std::optional<ServerFiles> files_;
};

/// Throws Unsuitable.
void require_suitable(const QueueState& state);

}  // namespace winppd::cli

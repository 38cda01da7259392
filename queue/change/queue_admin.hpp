// Attaches the filter to queues and detaches it, so that no job is lost and nothing else changes.
#pragma once

#include <functional>

#include "queue/cupsd/quiet_queue.hpp"
#include "queue/cupsd/server_files.hpp"
#include "winppd/reading.hpp"

namespace winppd {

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
  explicit QueueAdmin(Announce announce = [](const std::string&) {})
      : files_(ServerFiles::of(server_)), announce_(std::move(announce)) {}

  [[nodiscard]] Server& server() { return server_; }
  [[nodiscard]] const std::optional<ServerFiles>& files() const { return files_; }

  QueueState look_at(const std::string& name);

  /// Throws unless cupsd will be able to run the filter: without it, the queue would stop every job.
  void require_filter(const std::string& queue) const;
  /// The PPD as the filter needs it on this queue: with its monitor, and with the markers for the template's
  /// options.
  [[nodiscard]] std::string with_filter_lines(const std::string& queue, std::string_view ppd) const;
  /// Gives a quiet queue the filter, a PPD with its lines, and changes of its defaults.
  void install(const QueueState& before, const std::string& ppd, const OptionValues& defaults);
  void attach(const std::string& name, const Patience& patience);
  /// Answers whether the filter was attached.
  bool detach(const std::string& name, const Patience& patience);

 private:
  Server server_;
  std::optional<ServerFiles> files_;
  Announce announce_;
};

/// Throws Unsuitable.
void require_suitable(const QueueState& state);

}  // namespace winppd

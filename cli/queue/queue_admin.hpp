// Attaches the filter to queues and detaches it, so that no job is lost and nothing else changes.
#pragma once

#include <functional>

#include "cli/queue/quiet_queue.hpp"
#include "cli/queue/server_files.hpp"
#include "cli/verb.hpp"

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

inline constexpr const char* kDryRunHelp = "Say what would happen, and change nothing";
inline constexpr const char* kAssumeInstalledHelp =
    "Trust that the server has the filter, where that cannot be seen from here";

struct QueueArguments {
  std::vector<std::string> names;
  bool all = false;
  bool json = false;  ///< A queue's failure gets a line of JSON too.

  void declare(Flags& flags) {
    const Flag named = flags.add("QUEUE", names, "", "Queues of the server that CUPS_SERVER names");
    flags.add("--all", all, "Every queue").excludes(named);
  }
};

struct ChangeArguments {
  bool dry_run = false;
  Patience patience;

  void declare(Flags& flags, const std::string& more_on_force) {
    flags.add("-n,--dry-run", dry_run, kDryRunHelp);
    flags.add("--wait", patience.seconds, "SECONDS",
              "How long to wait for a queue that is printing (default: 30)");
    flags.add("--force", patience.then_interrupt,
              "Then go on all the same; cupsd prints the current job again" + more_on_force);
  }
};

class QueueAdmin {
 public:
  QueueAdmin() : files_(ServerFiles::of(server_)) {}

  [[nodiscard]] Server& server() { return server_; }
  [[nodiscard]] const std::optional<ServerFiles>& files() const { return files_; }

  /// Runs `act` on each queue. One queue's failure is reported, and the rest go on.
  ExitStatus for_each_queue(const QueueArguments& queues,
                            const std::function<ExitStatus(const QueueState&)>& act);
  QueueState look_at(const std::string& name);

  /// Throws unless cupsd will be able to run the filter: without it, the queue would stop every job.
  void require_filter(const std::string& queue) const;
  /// The PPD as the filter needs it on this queue: with its monitor, and with the markers for the template's
  /// options.
  [[nodiscard]] std::string with_filter_lines(const std::string& queue, std::string_view ppd) const;
  /// Gives a quiet queue the filter, a PPD with its lines, and changes of its defaults.
  void install(const QueueState& before, const std::string& ppd, const OptionValues& defaults);
  void attach(const std::string& name, Patience patience);
  /// Answers whether the filter was attached.
  bool detach(const std::string& name, Patience patience);

 private:
  Server server_;
  std::optional<ServerFiles> files_;
};

/// Throws Unsuitable.
void require_suitable(const QueueState& state);

}  // namespace winppd::cli

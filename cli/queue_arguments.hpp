// What the verbs that work on queues share.
#pragma once

#include "cli/verb.hpp"
#include "queue/change/apply.hpp"

namespace winppd::cli {

/// To standard error.
void announce(const std::string& message);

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

struct ChangeArguments : ChangeManner {
  ChangeArguments() { patience.announce = announce; }

  void declare(Flags& flags, const std::string& more_on_force) {
    flags.add("-n,--dry-run", dry_run, kDryRunHelp);
    flags.add("--wait", patience.seconds, "SECONDS",
              "How long to wait for a queue that is printing (default: 30)");
    flags.add("--force", patience.then_interrupt,
              "When that time is up, interrupt the current job, which may then print twice" + more_on_force);
  }
};

/// The flags that `fix` and `setup` both have.
struct FixArguments {
  bool accounts = false, pin = false;
  std::vector<std::string> options, mappings;

  std::vector<Flag> declare(Flags& flags);
  /// Throws std::runtime_error for a mapping that is mistyped.
  [[nodiscard]] FixFlags flags(bool windows_defaults, const std::vector<std::string>& ignored) const;
};

/// Runs `act` on each queue's name. One queue's failure is reported, and the rest go on.
ExitStatus for_each_queue(QueueAdmin& admin, const QueueArguments& queues,
                          const std::function<ExitStatus(const std::string&)>& act);

}  // namespace winppd::cli

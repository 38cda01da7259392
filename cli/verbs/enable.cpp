#include "cli/output/outlook_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/queue_arguments.hpp"
#include "queue/change/queue_outlook.hpp"

namespace winppd::cli {
namespace {

struct EnableVerb {
  QueueArguments queues;
  ChangeArguments change;
  bool assume_installed = false;

  void declare(Flags& flags) {
    queues.declare(flags);
    change.declare(flags, ". Also enable a queue on which PDF jobs could then lose their copies");
    flags.add("--assume-installed", assume_installed, kAssumeInstalledHelp);
  }
  [[nodiscard]] ExitStatus run() const;
};

ExitStatus EnableVerb::run() const {
  QueueAdmin admin(announce);
  const QueueGoal goal{.kind = QueueGoal::Kind::Enable,
                       .is_forced = change.patience.then_interrupt,
                       .assumes_filter = assume_installed,
                       .is_one_of_all = queues.all};
  return for_each_queue(admin, queues, [&](const std::string& name) {
    const auto [state, plan] = change_queue(admin, name, goal, change);
    std::string verdict = change.dry_run ? "would be enabled (dry run)" : "enabled";
    if (!plan.changes_queue()) verdict = "already enabled";
    const QueueOutlook outlook(state, admin.files());
    print_note(warning_lines(outlook.warnings));
    print(styled(state.queue.name, Style::Bold) + ": " + verdict + "\n" + outlook_text(outlook) +
          notes_text(plan.notes));
    return kFine;
  });
}

}  // namespace

Verb enable() { return {"enable", "Turn the filter on for queues", "office", declare<EnableVerb>}; }

}  // namespace winppd::cli

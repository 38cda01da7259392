#include "cli/output/outlook_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/queue_arguments.hpp"

namespace winppd::cli {
namespace {

struct DisableVerb {
  QueueArguments queues;
  ChangeArguments change;

  void declare(Flags& flags) {
    queues.declare(flags);
    change.declare(flags, "");
  }
  [[nodiscard]] ExitStatus run() const;
};

ExitStatus DisableVerb::run() const {
  QueueAdmin admin(announce);
  const QueueGoal goal{.kind = QueueGoal::Kind::Disable, .is_one_of_all = queues.all};
  return for_each_queue(admin, queues, [&](const std::string& name) {
    const auto [state, plan] = change_queue(admin, name, goal, change);
    std::string verdict = "not enabled; nothing was changed";
    if (plan.was_enabled || (plan.changes_queue() && state.ppd)) {
      verdict = change.dry_run ? "would be disabled (dry run)" : "disabled";
      if (state.server.has_record)
        verdict += "; what `winppd fix` has corrected stays until you run it with --undo";
      if (state.server.job_template.exists())
        print_note(warning_lines({{"template-unused", state.queue.name, 0,
                                   "without the filter, jobs lack the lines of the queue's template, such as "
                                   "account codes, and a job with a PIN prints at once"}}));
    } else if (!state.monitor.empty()) {
      verdict = "not enabled; its port monitor \"" + state.monitor + "\" stays";
    }
    print(styled(state.queue.name, Style::Bold) + ": " + styled(verdict) + "\n" + notes_text(plan.notes));
    return kFine;
  });
}

}  // namespace

Verb disable() {
  return {"disable", "Turn the filter off, and take its lines out of the PPD", "office",
          declare<DisableVerb>};
}

}  // namespace winppd::cli

#include "cli/output/terminal.hpp"
#include "cli/queue_arguments.hpp"
#include "filter/accounts/private_file.hpp"
#include "queue/change/fix_record.hpp"
#include "queue/change/monitor_line.hpp"
#include "queue/change/queue_admin.hpp"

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
  return for_each_queue(admin, queues, [&](const QueueState& state) {
    std::string verdict = "not enabled; nothing was changed";
    if (state.attached() || (state.ppd && without_filter_lines(*state.ppd) != *state.ppd)) {
      if (!change.dry_run) admin.detach(state.queue.name, change.patience);
      verdict = change.dry_run ? "would be disabled (dry run)" : "disabled";
      if (const auto& files = admin.files(); files && may_exist(FixRecord::path_of(*files, state.queue.name)))
        verdict += "; the cures of `winppd fix` stay until its --undo";
      if (const auto& files = admin.files();
          files && may_exist(template_path(files->server_root(), state.queue.name)))
        print_note(warning_lines(
            {{"template-unused", state.queue.name, 0,
              "without the filter, jobs lack the lines of the queue's template, such as account codes"}}));
    } else if (!state.monitor_is_known && (!queues.all || state.queue.is_remote) && !change.dry_run) {
      if (admin.detach(state.queue.name, change.patience)) verdict = "disabled";
    } else if (!state.monitor.empty()) {
      verdict = "not enabled; its port monitor \"" + state.monitor + "\" stays";
    }
    print(styled(state.queue.name, Style::Bold) + ": " + styled(verdict) + "\n");
    return kFine;
  });
}

}  // namespace

Verb disable() {
  return {"disable", "Detach the filter, and take its lines out of the PPD", "office", declare<DisableVerb>};
}

}  // namespace winppd::cli

#include <fmt/core.h>

#include "cli/output/outlook_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/queue_arguments.hpp"
#include "filter/accounts/private_file.hpp"
#include "queue/change/queue_outlook.hpp"

namespace winppd::cli {
namespace {

struct EnableVerb {
  QueueArguments queues;
  ChangeArguments change;
  bool assume_installed = false;

  void declare(Flags& flags) {
    queues.declare(flags);
    change.declare(flags, ". Also enable a queue whose jobs can lose copies");
    flags.add("--assume-installed", assume_installed, kAssumeInstalledHelp);
  }
  [[nodiscard]] ExitStatus run() const;
};

ExitStatus EnableVerb::run() const {
  QueueAdmin admin(announce);
  return for_each_queue(admin, queues, [&](QueueState state) {
    require_suitable(state);
    const bool has_template =
        admin.files() && may_exist(template_path(admin.files()->server_root(), state.queue.name));
    if (queues.all && !state.sends_postscript() && !has_template)
      throw Unsuitable(state.queue, "the driver sends no PostScript, so --all passes over it");
    if (!change.patience.then_interrupt && state.is_harmed_by_filter())
      throw Unsuitable(state.queue, fmt::format("{}. Give --force to enable it all the same", kHarmOfFilter));
    if (!assume_installed) admin.require_filter(state.queue.name);
    std::string verdict = "already enabled";
    if (auto ppd = admin.with_filter_lines(state.queue.name, *state.ppd);
        !state.attached() || ppd != state.ppd) {
      if (!change.dry_run) admin.attach(state.queue.name, change.patience);
      verdict = change.dry_run ? "would be enabled (dry run)" : "enabled";
      state.ppd = std::move(ppd);
      state.monitor = kFilterName;
    }
    const QueueOutlook outlook(state, admin.files());
    print_note(warning_lines(outlook.warnings));
    print(styled(state.queue.name, Style::Bold) + ": " + verdict + "\n" + outlook_text(outlook));
    return kFine;
  });
}

}  // namespace

Verb enable() { return {"enable", "Attach the filter to queues", "office", declare<EnableVerb>}; }

}  // namespace winppd::cli

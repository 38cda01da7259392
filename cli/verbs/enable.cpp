#include "cli/output/terminal.hpp"
#include "cli/queue/monitor_line.hpp"
#include "cli/queue/queue_outlook.hpp"

namespace winppd::cli {

ExitStatus enable(const Request& request) {
  QueueAdmin admin(request);
  return admin.for_each_queue([&](QueueState state) {
    require_suitable(state);
    if (request.all && !state.sends_postscript())
      throw Unsuitable(state.queue, "the driver sends no PostScript, so --all passes over it");
    if (!request.force && state.is_harmed_by_filter())
      throw Unsuitable(state.queue, std::string(kHarmOfFilter) + ". Give --force to enable it all the same");
    admin.require_filter(state.queue.name);
    std::string verdict = "already enabled";
    if (!state.attached() || !has_monitor_line(*state.ppd)) {
      if (!request.dry_run) admin.attach(state.queue.name);
      verdict = request.dry_run ? "would be enabled (dry run)" : "enabled";
      state.ppd = with_monitor_line(*state.ppd);
    }
    const QueueOutlook outlook(state, admin.files());
    print_note(warning_lines(outlook.warnings));
    print(styled(state.queue.name, Style::Bold) + ": " + verdict + "\n" + outlook.summary());
    return kFine;
  });
}

}  // namespace winppd::cli

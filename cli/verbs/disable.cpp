#include "cli/output/terminal.hpp"
#include "cli/queue/monitor_line.hpp"
#include "cli/queue/queue_admin.hpp"

namespace winppd::cli {

ExitStatus disable(const Request& request) {
  QueueAdmin admin(request);
  return admin.for_each_queue([&](const QueueState& state) {
    std::string verdict = "not enabled; nothing was changed";
    if (state.attached() || has_monitor_line(state.ppd.value_or(""))) {
      if (!request.dry_run) admin.detach(state.queue.name);
      verdict = request.dry_run ? "would be disabled (dry run)" : "disabled";
      if (state.ppd && !request.dry_run) verdict += ", and its PPD restored";
    } else if (!state.monitor_is_known && (!request.all || state.queue.is_remote) && !request.dry_run) {
      if (admin.detach(state.queue.name)) verdict = "disabled";
    } else if (!state.monitor.empty()) {
      verdict = "not enabled; its port monitor \"" + state.monitor + "\" stays";
    }
    print(styled(state.queue.name, Style::Bold) + ": " + styled(verdict) + "\n");
    return kFine;
  });
}

}  // namespace winppd::cli

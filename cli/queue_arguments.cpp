#include "cli/queue_arguments.hpp"

#include "cli/output/terminal.hpp"
#include "cli/output/value_output.hpp"

namespace winppd::cli {

void announce(const std::string& message) { print_note(styled(message) + "\n"); }

ExitStatus for_each_queue(QueueAdmin& admin, const QueueArguments& queues,
                          const std::function<ExitStatus(const QueueState&)>& act) {
  if (!queues.all && queues.names.empty()) throw std::runtime_error("name a queue, or give --all");
  const auto names = queues.all ? admin.server().queue_names() : queues.names;
  if (names.empty()) print_note("The server has no queues.\n");
  ExitStatus status = kFine;
  for (const auto& name : names) {
    try {
      status = std::max(status, act(admin.look_at(name)));
    } catch (const std::runtime_error& error) {
      print_error(error.what());
      if (queues.json) print(error_json(name, error));
      if (!queues.all || dynamic_cast<const Unsuitable*>(&error) == nullptr) status = kTrouble;
    }
  }
  return status;
}

}  // namespace winppd::cli

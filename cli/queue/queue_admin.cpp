#include "cli/queue/queue_admin.hpp"

#include <fmt/core.h>

#include <chrono>
#include <thread>

#include "cli/output/terminal.hpp"
#include "cli/output/value_output.hpp"
#include "cli/queue/monitor_line.hpp"

namespace winppd::cli {
namespace {

void require_no_other_monitor(const Queue& queue, const std::string& monitor) {
  if (!monitor.empty() && monitor != kFilterName) {
    throw Unsuitable(queue,
                     fmt::format("the queue has the port monitor \"{}\", and CUPS allows only one", monitor));
  }
}

}  // namespace

void require_suitable(const QueueState& state) {
  if (state.queue.is_temporary)
    throw Unsuitable(state.queue, "the queue is temporary, and cupsd will remove it");
  if (!state.ppd) throw Unsuitable(state.queue, "the queue has no PPD to read attributes from");
  require_no_other_monitor(state.queue, state.monitor);
}

ExitStatus QueueAdmin::for_each_queue(const std::function<ExitStatus(const QueueState&)>& act) {
  if (!request_.all && request_.queues.empty()) throw std::runtime_error("name a queue, or give --all");
  const auto names = request_.all ? server_.queue_names() : request_.queues;
  if (names.empty()) print_note("The server has no queues.\n");
  ExitStatus status = kFine;
  for (const auto& name : names) {
    try {
      status = std::max(status, act(look_at(name)));
    } catch (const std::runtime_error& error) {
      print_error(error.what());
      if (request_.json) print(error_json(name, error));
      if (!request_.all || dynamic_cast<const Unsuitable*>(&error) == nullptr) status = kTrouble;
    }
  }
  return status;
}

QueueState QueueAdmin::look_at(const std::string& name) {
  const Queue queue = server_.queue(name);
  if (queue.is_class)
    throw Unsuitable(queue, "this is a class, whose jobs print on its member queues; name those");
  return {queue, server_.find_ppd(queue), files_ ? files_->monitor_of(queue) : queue.reported_monitor};
}

void QueueAdmin::require_filter(const std::string& queue) const {
  if (request_.assume_installed) return;
  std::string problem =
      "the server is on another machine, so its filter cannot be seen from here. Run this there, or give "
      "--assume-installed";
  if (files_) {
    const auto filter = files_->filter();
    if (filter.problem.empty()) return;
    problem = fmt::format("the server cannot run the filter: {} {}", filter.path.string(), filter.problem);
  }
  throw Error({"no-filter", queue, 0, problem + "; nothing was changed"});
}

// cupsd starts the current job again whenever a queue's PPD or monitor is set, which would print pages twice.
QueueState QueueAdmin::wait_until_idle(const std::string& name) {
  using namespace std::chrono_literals;
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(request_.wait_seconds);
  for (bool announced = false; server_.queue(name).is_printing; announced = true) {
    if (std::chrono::steady_clock::now() >= deadline) {
      if (request_.force) break;
      throw Error({"busy", name, 0,
                   "the queue is printing, and a change would print that job again; nothing was changed. Try "
                   "later, or give --wait or --force"});
    }
    if (!announced)
      print_note(
          fmt::format("{}: waiting up to {} s for the current job\n", styled(name), request_.wait_seconds));
    std::this_thread::sleep_for(100ms);
  }
  return look_at(name);
}

// A new PPD makes cupsd forget "paused", "toner-low" and the like.
void QueueAdmin::restore_reasons(const Queue& queue) {
  auto reasons = queue.state_reasons;
  std::erase_if(reasons, [](const std::string& reason) {
    return starts_with_one_of(reason, {"cups-missing-filter", "cups-insecure-filter"});
  });
  if (!reasons.empty() && !queue.is_printing) server_.change(queue.name, {.state_reasons = reasons});
}

void QueueAdmin::attach(const std::string& name) {
  const QueueState before = wait_until_idle(name);
  require_suitable(before);
  const auto ppd = with_monitor_line(*before.ppd);
  server_.change(name, {.ppd = ppd});
  try {
    // Only now, with a new PPD, is what cupsd reports sure to be current. Sending the PPD along keeps it so.
    require_no_other_monitor(before.queue, server_.queue(name).reported_monitor);
    server_.change(name, {.ppd = ppd, .port_monitor = std::string(kFilterName)});
  } catch (const std::runtime_error& failure) {
    try {
      server_.change(name, {.ppd = *before.ppd});
      restore_reasons(before.queue);
    } catch (const std::runtime_error&) {
      throw std::runtime_error(fmt::format(
          "{}. The queue prints as before; `winppd disable {}` removes the unused line from its PPD",
          failure.what(), name));
    }
    throw;
  }
  restore_reasons(before.queue);
}

void QueueAdmin::detach(const std::string& name) {
  const QueueState before = wait_until_idle(name);
  // cupsd changes the monitor only of a queue that has a PPD, so one that was made raw borrows one.
  server_.change(name, {.ppd = before.ppd ? std::string_view(*before.ppd) : "*PPD-Adobe: \"4.3\"\n"});
  const auto restored = without_monitor_line(before.ppd.value_or(""));
  QueueChange change{.remove_ppd = !before.ppd};
  if (before.ppd) change.ppd = restored;
  if (server_.queue(name).reported_monitor == kFilterName) change.port_monitor = "none";
  server_.change(name, change);
  restore_reasons(before.queue);
}

}  // namespace winppd::cli

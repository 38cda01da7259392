#include "queue/change/queue_admin.hpp"

#include <fmt/core.h>

#include "attrs/prepare/prepare.hpp"
#include "queue/change/monitor_line.hpp"

#include "filter/job.hpp"
#include "queue/change/template_files.hpp"

namespace winppd {
namespace {

void require_no_other_monitor(const Queue& queue, const std::string& monitor) {
  if (!monitor.empty() && monitor != kFilterName) {
    throw Unsuitable(queue,
                     fmt::format("the queue has the port monitor \"{}\", and CUPS allows only one", monitor));
  }
}

}  // namespace

bool QueueState::sends_postscript() const {
  try {
    return !ppd || Model(prepare({*ppd, queue.name}, {.follow_includes = false})).gets_postscript();
  } catch (const Error&) {
    return true;  // Nothing says otherwise.
  }
}

bool QueueState::is_harmed_by_filter() const {
  return !is_stream_backend(queue.device_uri) && !sends_postscript();
}

void require_suitable(const QueueState& state) {
  if (state.queue.is_temporary)
    throw Unsuitable(state.queue, "the queue is temporary, and cupsd will remove it");
  if (!state.ppd) throw Unsuitable(state.queue, "the queue has no PPD to read attributes from");
  require_no_other_monitor(state.queue, state.monitor);
}

QueueState QueueAdmin::look_at(const std::string& name) {
  const Queue queue = server_.queue(name);
  if (queue.is_class)
    throw Unsuitable(queue, "this is a class, whose jobs print on its member queues; name those");
  QueueState state{queue, server_.find_ppd(queue), queue.reported_monitor};
  if (state.ppd) {
    if (files_) state.monitor = files_->monitor_of(queue);
  } else {
    const auto monitor = files_ ? files_->monitor_of_raw(queue, announce_) : std::nullopt;
    state.monitor = monitor.value_or("");
    state.monitor_is_known = monitor.has_value();
  }
  return state;
}

void QueueAdmin::require_filter(const std::string& queue) const {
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

void QueueAdmin::install(const QueueState& before, const std::string& ppd, const OptionValues& defaults) {
  const auto& name = before.queue.name;
  if (before.attached() && has_monitor_line(before.ppd.value_or("")))
    return server_.change(name, {.ppd = ppd, .port_monitor = std::string(kFilterName), .defaults = defaults});
  // cupsd takes a monitor only once it has a PPD that names it.
  server_.change(name, {.ppd = with_monitor_line(without_filter_lines(ppd))});
  try {
    // Only now, with a new PPD, is what cupsd reports sure to be current. Sending the PPD along keeps it so.
    require_no_other_monitor(before.queue, server_.queue(name).reported_monitor);
    server_.change(name, {.ppd = ppd, .port_monitor = std::string(kFilterName), .defaults = defaults});
  } catch (const std::runtime_error& failure) {
    try {
      server_.change(name, {.ppd = before.ppd});
    } catch (const std::runtime_error&) {
      throw std::runtime_error(
          fmt::format("{}. The queue still prints; `winppd disable {}` removes the unused line from its PPD",
                      failure.what(), name));
    }
    throw;
  }
}

void QueueAdmin::attach(const std::string& name, const Patience& patience) {
  while_quiet(server_, name, patience, [&] {
    const QueueState before = look_at(name);
    require_suitable(before);
    install(before, with_filter_lines(before.queue.name, *before.ppd), {});
  });
}

std::string QueueAdmin::with_filter_lines(const std::string& queue, std::string_view ppd) const {
  const auto markers = files_ ? markers_for(*files_, queue, ppd) : std::nullopt;
  return with_monitor_line(markers ? with_markers(without_filter_lines(ppd), *markers) : std::string(ppd));
}

bool QueueAdmin::detach(const std::string& name, const Patience& patience) {
  bool was_attached = false;
  while_quiet(server_, name, patience, [&] {
    const auto ppd = server_.find_ppd(server_.queue(name));
    // cupsd changes the monitor only of a queue that has a PPD, so one that was made raw borrows one.
    server_.change(name, {.ppd = ppd ? std::string_view(*ppd) : "*PPD-Adobe: \"4.3\"\n"});
    const auto restored = without_filter_lines(ppd.value_or(""));
    QueueChange change{.remove_ppd = !ppd};
    if (ppd) change.ppd = restored;
    was_attached = server_.queue(name).reported_monitor == kFilterName;
    if (was_attached) change.port_monitor = "none";
    server_.change(name, change);
  });
  return was_attached;
}

}  // namespace winppd

#include "queue/change/queue_admin.hpp"

#include <fmt/core.h>

#include "attrs/base/file.hpp"
#include "attrs/prepare/limits.hpp"
#include "filter/accounts/private_file.hpp"
#include "filter/settings/configuration.hpp"
#include "queue/change/template_files.hpp"

namespace winppd {
namespace {

PrivateText private_text(const std::filesystem::path& path) try {
  return {path, read_private_file(path)};
} catch (const Error&) {
  return {.path = path, .is_hidden = true};
}

}  // namespace

Queue QueueAdmin::printer(const std::string& name) {
  Queue queue = server_.queue(name);
  if (queue.is_class)
    throw Unsuitable(
        queue, "this is a class, whose jobs print on its member queues; run the command on those queues");
  return queue;
}

QueueState QueueAdmin::look_at(const std::string& name) {
  const Queue queue = printer(name);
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

void QueueAdmin::look_closer(QueueState& state) {
  const auto defaults = server_.defaults_of(state.queue.name);
  state.defaults = defaults.set;
  state.keeps_colour_mode = defaults.keeps_colour_mode;
  state.server = side_of(state.queue);
}

ServerSide QueueAdmin::side_of(const Queue& queue) const {
  if (!files_) return {};
  const auto& root = files_->server_root();
  const auto settings = Configuration::read(root).for_queue(queue.name);
  const auto filter = files_->filter();
  return {.job_template = private_text(template_path(root, queue.name)),
          .table = private_text(table_path(root)),
          .is_writable = can_write_private_files(*files_),
          .has_record = may_exist(record_path(*files_, queue.name)),
          .mode = settings.value("Mode"),
          .sets_job_timeout = contains(settings.get("JobTimeout").source, "winppd.conf"),
          .filter_problem = filter.problem.empty() ? ""
                                                   : fmt::format("the server cannot run the filter: {} {}",
                                                                 filter.path.string(), filter.problem),
          .has_lost_changes = files_->has_lost_change_of(record_path(*files_, queue.name))};
}

std::optional<FixRecord> QueueAdmin::record_of(const Queue& queue) const {
  if (!files_ || !may_exist(record_path(*files_, queue.name))) return std::nullopt;
  const auto path = record_path(*files_, queue.name);
  try {
    auto record = FixRecord::parse(read_up_to(File::open(path).get(), 5 * limits::kBytes));
    return record.uuid == queue.uuid ? std::optional(std::move(record)) : std::nullopt;
  } catch (const std::system_error& error) {
    throw Error({"denied", path, 0, "cannot read it: " + error.code().message() + "; run this as root"});
  } catch (const std::runtime_error& error) {
    throw Error(
        {"bad-record", path, 1,
         std::string("not what `winppd fix` wrote: ") + error.what() + ". Move it away to start afresh"});
  }
}

}  // namespace winppd

#include "queue/change/apply.hpp"

#include <fmt/core.h>

#include "queue/change/account_trial.hpp"
#include "queue/change/own_lines.hpp"
#include "queue/change/ppd_history.hpp"
#include "queue/change/template_files.hpp"

namespace winppd {
namespace {

// cupsd has reported success, and has not done it.
struct NotApplied : std::runtime_error {
  explicit NotApplied(const std::string& what) : std::runtime_error("cupsd did not " + what) {}
};

// What cupsd is to hold.
struct Target {
  const std::optional<std::string>& ppd;
  bool is_enabled;
  OptionValues defaults;  ///< All of them.
};

class Applier {
 public:
  Applier(QueueAdmin& admin, const QueueState& before, QueuePlan& plan)
      : admin_(admin), server_(admin.server()), before_(before), plan_(plan), name_(before.queue.name) {}

  void run(const Patience& patience, const Journal& journal) {
    const DeferredSignals signals;
    // The record comes first, but not before the wait: a command that is killed there has changed nothing.
    const auto change = [this] {
      if (plan_.record) write_record(plan_.record);
      if (plan_.needs_pause || !plan_.defaults.empty()) change_or_restore();
    };
    try {
      plan_.needs_pause ? while_quiet(server_, name_, patience, journal, change) : change();
    } catch (const std::runtime_error&) {
      if (plan_.record && is_as_before_) write_record(before_.record);
      throw;
    }
    if (plan_.removes_record) write_record(std::nullopt);
    if (!plan_.record || !before_.record) return;
    plan_.record->settle();
    write_record(plan_.record);
  }

 private:
  void write_record(const std::optional<FixRecord>& record) const {
    const auto& files = admin_.files().value();
    write_file({record_path(files, name_), record ? std::optional(record->bytes(name_)) : std::nullopt});
  }

  void write_file(const QueuePlan::FileChange& file) const {
    if (file.text) return write_private_file(admin_.files().value(), file.path, *file.text);
    std::filesystem::remove(file.path);
  }

  // cupsd's add_printer() is not atomic, and takes values that it then cannot store.
  void change_or_restore() {
    const auto ppd_now = server_.find_ppd(before_.queue);
    if (ppd_now.has_value() != before_.ppd.has_value() ||
        !is_same_ppd(ppd_now.value_or(""), before_.ppd.value_or("")))
      throw Error({"busy", name_, 0, "its PPD has just changed, so nothing was done; run this again"});
    const Target target{plan_.ppd, plan_.is_enabled, with_changes(before_.defaults, plan_.defaults)};
    is_as_before_ = false;
    try {
      for (const auto& file : plan_.files) write_file(file);
      reach(target, before_.attached(), plan_.defaults);
    } catch (const NotApplied& failure) {
      restore(failure);
      throw Error({"not-applied", name_, 0, fmt::format("{}. The queue is as it was", failure.what())});
    } catch (const std::runtime_error& failure) {
      restore(failure);
      throw;
    }
    release_markers_in_jobs();
  }

  void restore(const std::runtime_error& failure) try {
    for (const auto& file : plan_.files) {
      const auto& earlier =
          file.path == before_.server.table.path ? before_.server.table : before_.server.job_template;
      write_file({file.path, earlier.text});
    }
    reach({before_.ppd, before_.attached(), before_.defaults}, before_.attached() && has_monitor_now(), {});
    is_as_before_ = true;
  } catch (const std::runtime_error&) {
    throw std::runtime_error(
        fmt::format("{}. The queue could not be put back as it was; run `winppd {} {}`", failure.what(),
                    before_.record || plan_.record ? "fix --undo" : "disable", shell_word(name_)));
  }

  bool has_monitor_now() { return server_.queue(name_).reported_monitor == kFilterName; }

  void reach(const Target& target, bool is_attached, const OptionValues& changes) {
    if (!plan_.needs_pause) {
      server_.change(name_, {.defaults = changes});
    } else if (target.is_enabled && target.ppd) {
      attach(*target.ppd, is_attached, changes);
    } else {
      detach(target.ppd, is_attached, changes);
    }
    // With each PPD, load_ppd() may reset the colour mode.
    if (const auto reset = defaults_unlike(target); !reset.empty()) {
      server_.change(name_, {.defaults = reset});
      for (const auto& [name, value] : defaults_unlike(target))
        throw NotApplied(value.empty() ? "remove the default for " + name
                                       : fmt::format("store {}={} as a default", name,
                                                     plan_.cure.secrets.value(name, value)));
    }
    if (!plan_.needs_pause || !target.ppd) return;
    if (server_.find_ppd(before_.queue) != target.ppd)
      throw NotApplied("store the whole PPD; check whether its disk is full");
    if (has_monitor_now() != target.is_enabled) throw NotApplied("change the port monitor");
  }

  OptionValues defaults_unlike(const Target& target) {
    return changes_between(server_.defaults_of(name_).set, target.defaults);
  }

  void attach(const std::string& ppd, bool is_attached, const OptionValues& defaults) {
    // cupsd keeps the monitor with a PPD that does not name it, but takes it only once it has one that does.
    if (is_attached) return server_.change(name_, {.ppd = ppd, .defaults = defaults});
    server_.change(name_, {.ppd = with_monitor_line(without_filter_lines(ppd))});
    // Only now, with a new PPD, is what cupsd reports sure to be current. Sending the PPD along keeps it so.
    if (const auto other = server_.queue(name_).reported_monitor; !other.empty() && other != kFilterName)
      throw Unsuitable(before_.queue,
                       fmt::format("the queue has the port monitor \"{}\", and CUPS allows only one", other));
    server_.change(name_, {.ppd = ppd, .port_monitor = std::string(kFilterName), .defaults = defaults});
  }

  // Only a queue that has a PPD reports its monitor or can lose it, so one that was made raw borrows one.
  void detach(const std::optional<std::string>& ppd, bool is_attached, const OptionValues& defaults) {
    const std::string_view text = ppd ? std::string_view(*ppd) : "*PPD-Adobe: \"4.3\"\n";
    server_.change(name_, {.ppd = text, .defaults = defaults});
    const bool has_monitor = has_monitor_now();
    if (!is_attached && !ppd) plan_.was_enabled = has_monitor;
    QueueChange change{.ppd = ppd, .remove_ppd = !ppd};
    if (has_monitor) change.port_monitor = "none";
    if (has_monitor || !ppd) server_.change(name_, change);
  }

  // A dialog sends the queue's defaults along, so a job that waits may hold a marker that nothing will
  // replace now.
  void release_markers_in_jobs() {
    const auto marked = marked_features(before_.ppd.value_or(""));
    if (marked.empty()) return;
    const auto markers = default_lines(before_.ppd.value_or(""));
    const auto defaults = default_lines(plan_.ppd.value_or(""));
    auto queues = server_.classes_of(name_);
    queues.push_back(before_.queue);
    for (const auto& queue : queues) {
      for (const auto& [job, options] : server_.options_of_jobs(queue.name)) {
        for (const auto& feature : marked) {
          const auto now = value_in(defaults, feature);
          if (value_in(options, feature) != markers.at(feature) || now == markers.at(feature)) continue;
          if (!server_.try_set_option(queue.name, job, feature, now.empty() ? "None" : now))
            plan_.notes.push_back(fmt::format(
                "Job {0} still has the placeholder for a code. Run `lp -i {0} -o {1}=None`.", job, feature));
        }
      }
    }
  }

  QueueAdmin& admin_;
  Server& server_;
  const QueueState& before_;
  QueuePlan& plan_;
  const std::string& name_;
  bool is_as_before_ = true;
};

QueueOutcome outcome_of(QueueState state, QueuePlan plan) {
  state.ppd = plan.ppd;
  state.defaults = with_changes(std::move(state.defaults), plan.defaults);
  if (plan.is_enabled || state.attached()) state.monitor = plan.is_enabled ? kFilterName : "";
  return {std::move(state), std::move(plan)};
}

QueuePlan tried_plan(const QueueAdmin& admin, const QueueState& state, const QueueGoal& goal) {
  QueuePlan plan = plan_change(state, goal);
  if (!plan.untried_markers.empty()) try_markers(admin.files().value(), state.queue.name, plan);
  return plan;
}

std::filesystem::path journal_path_if_writable(const QueueAdmin& admin, const std::string& name) {
  const auto& files = admin.files();
  if (!files || !can_write_private_files(*files)) return {};
  make_private_folder(*files);
  return journal_path(*files, name);
}

}  // namespace

QueueOutcome change_queue(QueueAdmin& admin, const std::string& name, const QueueGoal& goal,
                          const ChangeManner& how) {
  const Queue queue = admin.printer(name);
  const bool uses_record = goal.kind == QueueGoal::Kind::Fix || goal.kind == QueueGoal::Kind::Undo;
  if (const auto& files = admin.files();
      uses_record && (!files || (!how.dry_run && !can_write_private_files(*files))))
    throw Error({"denied", queue.name, 0,
                 "fix has to save the queue's old state on the server for --undo, so run it there, as root; "
                 "nothing was changed"});
  std::optional<Journal> journal;
  if (!how.dry_run)
    journal.emplace(admin.server(), queue.name, journal_path_if_writable(admin, queue.name),
                    how.patience.announce);
  QueueState state = admin.look_at(queue.name);
  admin.look_closer(state);
  if (uses_record) state.record = admin.record_of(queue);
  QueuePlan plan = tried_plan(admin, state, goal);
  if (journal) Applier(admin, state, plan).run(how.patience, *journal);
  return outcome_of(std::move(state), std::move(plan));
}

QueueOutcome create_queue(QueueAdmin& admin, QueueState state, const QueueGoal& goal,
                          const ChangeManner& how) {
  const auto name = state.queue.name;
  Server& server = admin.server();
  state.server = admin.side_of(state.queue);
  QueuePlan plan = tried_plan(admin, state, goal);
  if (how.dry_run) return outcome_of(std::move(state), std::move(plan));
  const DeferredSignals signals;
  const Journal journal(server, name, journal_path_if_writable(admin, name), how.patience.announce);
  server.change(name, {.ppd = state.ppd, .device_uri = state.queue.device_uri});
  try {
    // Only now is it known what defaults cupsd gives the queue.
    state = admin.look_at(name);
    admin.look_closer(state);
    plan = plan_change(state, goal);
    DeferredSignals::stop_if_any_arrived(name);
    Applier(admin, state, plan).run(how.patience, journal);
    server.change(name, {.start = true});
  } catch (const std::runtime_error&) {
    server.remove(name);
    throw;
  }
  return outcome_of(std::move(state), std::move(plan));
}

}  // namespace winppd

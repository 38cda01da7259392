#include "queue/change/plan.hpp"

#include <fmt/core.h>

#include "filter/job.hpp"
#include "queue/change/plan_steps.hpp"
#include "queue/change/ppd_history.hpp"
#include "queue/change/template_check.hpp"

namespace winppd {
namespace {

void require_a_ppd(const QueueState& state) {
  if (state.queue.is_temporary)
    throw Unsuitable(state.queue, "the queue is temporary, and cupsd will remove it");
  if (!state.ppd) throw Unsuitable(state.queue, "the queue has no PPD to read attributes from");
}

QueuePlan plan_enable(const QueueState& state, const QueueGoal& goal) {
  QueuePlan plan;
  const PrivateText& lines = state.server.job_template;
  decide_on_filter(state, goal, state.sends_postscript(), lines.exists(), plan);
  const auto bare = without_filter_lines(state.ppd.value());
  if (lines.is_hidden || lines.path.empty()) {
    plan.ppd = with_monitor_line(state.ppd.value());
    return plan;
  }
  plan.ppd = with_filter_lines(bare, needs_of(state, lines.text, bare));
  if (auto fault = state.server.mode == "inject" ? fault_that_stops_every_job(state) : std::nullopt) {
    fault->message += ". That would stop every job, so nothing was changed";
    throw Error(*fault);
  }
  return plan;
}

QueuePlan plan_disable(const QueueState& state, const QueueGoal& goal) {
  QueuePlan plan;
  if (state.ppd) plan.ppd = without_filter_lines(*state.ppd);
  // Only trying shows whether a raw queue has the monitor.
  plan.needs_pause = !state.monitor_is_known && (!goal.is_one_of_all || state.queue.is_remote);
  return plan;
}

// The PPD from before the fix. Where it has been replaced since, that stays.
std::optional<std::string> ppd_to_restore(const QueueState& state, const QueueGoal& goal, QueuePlan& plan) {
  if (auto ppd = state.ppd ? state.record.value().ppd_undone(*state.ppd) : std::nullopt) return ppd;
  if (!goal.is_forced)
    throw Error({"ppd-replaced", state.queue.name, 0,
                 fmt::format("its PPD was replaced after the fix, so the old one was not put back, and "
                             "nothing was changed. To correct the new PPD, run `winppd fix {0}`. To keep it "
                             "as it is and undo the rest, run `winppd fix {0} --undo --force`",
                             shell_word(state.queue.name))});
  plan.notes.emplace_back("Its PPD was replaced after the fix, and the new one is kept.");
  return state.ppd ? std::optional(without_filter_lines(*state.ppd)) : std::nullopt;
}

void restore_filter_lines(const QueueState& state, const std::optional<std::string>& lines, QueuePlan& plan) {
  const auto bare = without_filter_lines(plan.ppd.value());
  if (!plan.is_enabled) {
    if (state.record.value().was_enabled) plan.ppd = bare;
    if (lines)
      plan.notes.emplace_back(
          "Without the filter, jobs lack the lines of the queue's template, such as account codes.");
    return;
  }
  try {
    const auto needs = needs_of(state, lines, bare);
    if (!needs.markers.empty() || !needs.offers.empty() || has_monitor_line(*plan.ppd))
      plan.ppd = with_filter_lines(bare, needs);
  } catch (const Error&) {
    plan.notes.push_back(
        fmt::format("Its template does not fit that PPD, and stops jobs. `winppd status {}` says why.",
                    shell_word(state.queue.name)));
  }
}

QueuePlan plan_undo(const QueueState& state, const QueueGoal& goal) {
  QueuePlan plan{.ppd = state.ppd, .is_enabled = state.attached()};
  const auto advice = fmt::format("To remove them, install the driver's own PPD with `lpadmin -p {} -P FILE`",
                                  shell_word(state.queue.name));
  if (!state.record && has_stamp(state.ppd.value_or("")))
    throw Error({"record-gone", state.queue.name, 0,
                 "the record of its fix is gone, so winppd cannot take its corrections out, and nothing was "
                 "changed. " +
                     advice});
  if (!state.record) return plan;
  const FixRecord& record = *state.record;
  plan.removes_record = true;
  plan.is_enabled = state.attached() && record.was_enabled;
  plan.ppd = ppd_to_restore(state, goal, plan);
  plan.defaults = record.defaults_undone(state.defaults);
  if (state.is_grey_again()) plan.defaults.erase(kColourMode);
  const PrivateText& present = state.server.job_template;
  const auto lines = template_undone(present.text, record);
  if (lines != present.text) {
    plan.files.push_back({present.path, lines});
    plan.notes.emplace_back(
        "The lines that winppd wrote into the template are removed too, so jobs no longer get an account "
        "code or a PIN from them. The accounts table is kept.");
  }
  if (!plan.ppd) return plan;
  restore_filter_lines(state, lines, plan);
  plan.keeps_cures = has_stamp(*plan.ppd);
  if (plan.keeps_cures)
    plan.notes.push_back(
        "The corrections of an earlier fix stay in the PPD, as the record of that fix was lost. " + advice +
        '.');
  const LibraryPpd now(without_filter_lines(state.ppd.value()));
  const LibraryPpd then(without_filter_lines(*plan.ppd));
  if (!now.refusal() && !then.refusal()) plan.defaults_changed = changed_defaults(now, then);
  return plan;
}

QueuePlan plan_of_kind(const QueueState& state, const QueueGoal& goal) {
  if (goal.kind == QueueGoal::Kind::Disable) return plan_disable(state, goal);
  if (goal.kind == QueueGoal::Kind::Undo) return plan_undo(state, goal);
  require_a_ppd(state);
  return goal.kind == QueueGoal::Kind::Enable ? plan_enable(state, goal) : plan_fix(state, goal);
}

}  // namespace

void decide_on_filter(const QueueState& state, const QueueGoal& goal, bool gets_postscript, bool has_template,
                      QueuePlan& plan) {
  const bool is_asked_for = goal.kind == QueueGoal::Kind::Enable;
  const bool does_harm = !gets_postscript && !is_stream_backend(state.queue.device_uri);
  plan.is_enabled = state.attached();
  if (state.attached() && !is_asked_for) return;
  if (!state.attached() && !state.monitor.empty()) {
    const auto why =
        fmt::format("the queue has the port monitor \"{}\", and CUPS allows only one", state.monitor);
    if (is_asked_for || has_template) throw Unsuitable(state.queue, why);
    return plan.notes.push_back("The filter stays off, as " + why + '.');
  }
  if (!gets_postscript && !has_template) {
    if (!is_asked_for)
      return plan.notes.push_back(fmt::format(
          "It is left without the filter: {}.",
          does_harm ? kHarmOfFilter : "its driver sends no PostScript, so Windows' rules do not apply"));
    if (goal.is_one_of_all)
      throw Unsuitable(state.queue, "the driver sends no PostScript, so --all skips it");
  }
  if (does_harm && !goal.is_forced)
    throw Unsuitable(
        state.queue,
        fmt::format("{}{}. {}", is_asked_for ? "" : "its template needs the filter, but ", kHarmOfFilter,
                    goal.is_new_queue ? "Leave the template out" : "Give --force to enable it all the same"));
  // Without the program, the queue would stop every job.
  if (!goal.assumes_filter && !state.server.filter_problem.empty())
    throw Error({"no-filter", state.queue.name, 0, state.server.filter_problem + "; nothing was changed"});
  plan.is_enabled = true;
}

QueuePlan plan_change(const QueueState& state, const QueueGoal& goal) {
  QueuePlan plan = plan_of_kind(state, goal);
  plan.was_enabled = state.attached();
  // A fix leaves a PPD alone that differs only in what lpadmin and cupsd do to it. The others are exact.
  const bool is_same = goal.kind == QueueGoal::Kind::Fix ? is_same_ppd(plan.ppd.value(), state.ppd.value())
                                                         : plan.ppd == state.ppd;
  plan.needs_pause =
      plan.needs_pause || !is_same || plan.is_enabled != plan.was_enabled || !plan.files.empty();
  for (const auto& [name, value] : plan.defaults)
    plan.defaults_changed.push_back({name + "-default", value_in(state.defaults, name), value});
  return plan;
}

}  // namespace winppd

// Each fix starts again from the driver's own PPD, so that its result depends only on that, on the flags and
// on the administrator's choices. What an earlier release did to the queue is replaced in the same way.
#include <fmt/core.h>

#include "filter/queue_ppd.hpp"
#include "parity/checks/checks.hpp"
#include "parity/options/evidence.hpp"
#include "queue/change/plan_steps.hpp"
#include "queue/change/ppd_history.hpp"
#include "queue/change/queue_outlook.hpp"

namespace winppd {
namespace {

class FixPlanner {
 public:
  FixPlanner(const QueueState& state, const QueueGoal& goal)
      : state_(state),
        goal_(goal),
        earlier_(state.record),
        live_(without_filter_lines(state.ppd.value())),
        is_cured_(earlier_ && earlier_->is_cured(live_)) {
    plan_.is_repeated = earlier_ && !is_cured_;
    base_ = is_cured_ ? earlier_->ppd_uncured(live_) : live_;
    if (goal.driver) base_ = *goal.driver;
  }

  QueuePlan run() && {
    FixRecord record =
        earlier_.value_or(FixRecord{.uuid = state_.queue.uuid, .was_enabled = state_.attached()});
    const FixFlags typed = typed_flags();
    record.flags = flags_that_still_fit(record.flags).and_then(typed);
    // On a cured PPD, the earlier options would take back what was chosen since.
    cure(record.flags, plan_.is_repeated ? record.flags : typed);
    const QueueCure& cure = plan_.cure;
    auto defaults = cure.queue_defaults;
    const auto lines = plan_template(state_, goal_, record, plan_);
    decide_on_filter(state_, goal_, cure.gets_postscript, lines || state_.server.job_template.is_hidden,
                     plan_);

    const bool keeps_record = state_.server.is_writable || !goal_.is_new_queue;
    const auto cured = keeps_record ? with_stamp(cure.text) : cure.text;
    plan_.ppd = cured;
    if (plan_.is_enabled) {
      const auto needs = needs_of(state_, lines, cure.text);
      plan_.ppd = with_filter_lines(cured, needs);
      release_old_codes(lines, needs, defaults, plan_);
    }
    plan_.defaults = changes_between(state_.defaults, defaults);
    report();

    const bool changes_ppd = !is_same_ppd(*plan_.ppd, state_.ppd.value()) ||
                             plan_.is_enabled != state_.attached() || !plan_.files.empty();
    const bool has_news = changes_ppd || !plan_.defaults.empty() || plan_.is_repeated ||
                          (!earlier_ && has_stamp(live_)) ||
                          record.flags != (earlier_ ? earlier_->flags : FixFlags());
    if (keeps_record && has_news) plan_.record = completed(std::move(record), changes_ppd ? cured : live_);
    return std::move(plan_);
  }

 private:
  [[nodiscard]] Model model_of(const std::string& text) const {
    return model_of_queue_ppd({text, state_.queue.name});
  }

  // cupsd makes a new queue grey unless its PPD's default is called RGB.
  [[nodiscard]] FixFlags typed_flags() const {
    FixFlags flags = goal_.flags;
    if (!goal_.is_new_queue || flags.ignored.contains("queue-color") ||
        value_in(state_.defaults, kColourMode) != "monochrome")
      return flags;
    auto colours = value_in(flags.options, "ColorModel");
    if (colours.empty()) colours = value_in(default_lines(base_), "ColorModel");
    if (!colours.empty() && !checks::is_grey(colours)) flags.options.try_emplace(kColourMode, "color");
    return flags;
  }

  // A new driver may have renamed an option, and nobody could take it out of the record.
  FixFlags flags_that_still_fit(FixFlags flags) {
    if (!plan_.is_repeated && !goal_.driver) return flags;
    std::erase_if(flags.options, [this](const auto& option) {
      try {
        std::ignore = cure_queue({base_, state_.queue.name}, {.options = {option}});
        return false;
      } catch (const Error& error) {
        if (error.diagnostic().code != "bad-option") throw;
        plan_.notes.push_back(
            fmt::format("The new PPD does not take the earlier -o {}, so that is left out.", option.first));
        return true;
      }
    });
    const Model ppd = model_of(base_);
    std::erase_if(flags.mappings, [&](const Mapping& mapping) {
      if (why_unfit(ppd, mapping).empty()) return false;
      plan_.notes.push_back(fmt::format(
          "The new PPD does not take the earlier --map {}, so that is left out.", mapping.text()));
      return true;
    });
    return flags;
  }

  static std::string why_unfit(const Model& ppd, const Mapping& mapping) {
    for (const auto& [feature, option] : mapping.choices) {
      const auto choice = choice_called(ppd, feature, option);
      if (!choice)
        return fmt::format("the PPD has no {}={}; `lpoptions -l` lists its choices", feature, option);
      if (!sends_something(ppd, *choice))
        return fmt::format("{}={} sends the printer nothing", feature, option);
    }
    return {};
  }

  // Without those that only followed from the last cure, and with those that cupsd has lost or reset.
  OptionValues defaults_to_start_from(const FixFlags& flags) {
    auto defaults = state_.defaults;
    if (!earlier_) return defaults;
    for (const auto& [name, own] : earlier_->defaults) {
      if (state_.server.has_lost_changes) defaults[name] = own.after.back();
      const bool has_followed =
          name == "output-order" || name == kKeepsColours ||
          (name == kColourMode && own.before.empty() && own.after.back() == "monochrome");
      if (has_followed && !flags.options.contains(name) && value_in(defaults, name) == own.after.back())
        defaults[name] = own.before;
    }
    if (state_.is_grey_again()) {
      defaults[kColourMode] = "color";
      plan_.notes.emplace_back("cupsd had made the queue grey again when its PPD changed.");
    }
    std::erase_if(defaults, [](const auto& one) { return one.second.empty(); });
    return defaults;
  }

  void cure(const FixFlags& all, const FixFlags& fresh) {
    for (const auto& mapping : goal_.flags.mappings) {
      if (const auto why = why_unfit(model_of(base_), mapping); !why.empty())
        throw Error({"bad-option", state_.queue.name, 0,
                     fmt::format("--map {}: {}; nothing was changed", mapping.text(), why)});
    }
    CureGoal goal{.queue_defaults = defaults_to_start_from(all),
                  .options = fresh.options,
                  .ignored = all.ignored,
                  .mappings = all.mappings,
                  .is_colour_chosen = all.options.contains(kColourMode)};
    if (base_ != live_) goal.live = live_;
    // Resolving a conflict would change a default of the administrator's.
    if (!goal_.is_new_queue) goal.ignored.emplace("conflict");
    if (all.options.contains("cupsEvenDuplex")) goal.options.insert(*all.options.find("cupsEvenDuplex"));
    if (all.windows_defaults)
      goal.windows_defaults =
          fresh.windows_defaults ? CureGoal::WindowsDefaults::Taken : CureGoal::WindowsDefaults::Kept;
    plan_.cure = cure_queue({base_, state_.queue.name}, goal);
    for (const auto& warning : plan_.cure.warnings) {
      if (warning.code != "contradiction" || goal_.is_new_queue) continue;
      throw Error({"contradiction", state_.queue.name, warning.line,
                   plan_.cure.secrets.text(warning.message) +
                       ", or leave that cure out with --ignore duplicate-entry or --ignore default-option; "
                       "nothing was changed"});
    }
  }

  void report() {
    QueueCure& cure = plan_.cure;
    plan_.defaults_changed = cure.defaults_changed;
    std::ranges::copy(cure.notes, std::back_inserter(plan_.notes));
    if (goal_.driver) report_lost_choices();
    if (plan_.is_enabled && !state_.attached() && !goal_.is_new_queue && cure.gets_postscript &&
        cure.job_timeout != "0" && !state_.server.sets_job_timeout)
      plan_.notes.push_back(job_timeout_note(cure.job_timeout));
    if (!is_cured_ || goal_.driver) return;
    // The other cures were there already.
    std::erase_if(cure.changes, [&](const Change& change) {
      const auto code = change.what.code == "connected" ? "standard-option" : change.what.code;
      return code != "option" && std::ranges::count(cure.on_paper, code, &PaperChange::code) == 0;
    });
  }

  void report_lost_choices() {
    const auto kept = defaults_of(LibraryPpd(plan_.cure.text));
    std::vector<std::string> lost;
    for (const auto& [name, value] : defaults_of(model_of(live_).reading().library())) {
      if (!equal_ignoring_case(value_in(kept, name), value) && value_in(goal_.flags.options, name).empty())
        lost.push_back(name + '=' + plan_.cure.secrets.value(name, value));
    }
    plan_.notes.push_back(
        lost.empty()
            ? "The new PPD is installed, with every setting of the old one."
            : fmt::format("The new PPD is installed. It cannot take these settings of the old one: {}.",
                          join(lost, ", ")));
  }

  [[nodiscard]] FixRecord completed(FixRecord record, const std::string& cured) const {
    const auto& live = state_.ppd.value();
    const auto original = earlier_ ? earlier_->ppd_undone(live) : std::nullopt;
    record.original = original.value_or(live);
    if (!original && has_monitor_line(live)) record.was_enabled = state_.attached();
    record.driver = goal_.driver || (is_cured_ && !record.driver.empty()) ? base_ : "";
    record.cured.clear();
    if (is_cured_) record.cured.push_back(live_);
    record.cured.push_back(cured);
    // What cupsd has lost or reset is no change of the administrator's, so the first value stays the one to
    // give back.
    auto present = state_.defaults;
    for (const auto& [name, own] : record.defaults) {
      if (state_.server.has_lost_changes || (name == kColourMode && state_.is_grey_again()))
        present[name] = own.after.back();
    }
    record.note_defaults(present, plan_.defaults);
    return record;
  }

  const QueueState& state_;
  const QueueGoal& goal_;
  const std::optional<FixRecord>& earlier_;
  std::string live_, base_;  ///< Without the filter's lines.
  bool is_cured_;
  QueuePlan plan_;
};

}  // namespace

QueuePlan plan_fix(const QueueState& state, const QueueGoal& goal) { return FixPlanner(state, goal).run(); }

}  // namespace winppd

#include "queue/change/fixer.hpp"

#include <fmt/core.h>

#include "filter/accounts/private_file.hpp"
#include "filter/settings/configuration.hpp"
#include "queue/change/account_setup.hpp"
#include "queue/change/monitor_line.hpp"
#include "queue/change/queue_outlook.hpp"
#include "queue/change/template_files.hpp"

namespace winppd {
namespace {

const ServerFiles& files_for_fix(const QueueAdmin& admin, const Queue& queue, const ChangeManner& how) {
  const auto& files = admin.files();
  if (!files || (!how.dry_run && !can_write_private_files(*files)))
    throw Error(
        {"denied", queue.name, 0,
         "fix keeps what it needs for --undo on the server, so run it there, as root; nothing was changed"});
  return *files;
}

// One `fix` or undo of one queue, from the look at it to the end of its quiet moment.
class Fixer {
 public:
  Fixer(QueueAdmin& admin, const QueueState& state, const ChangeManner& how)
      : admin_(admin),
        how_(how),
        state_(state),
        name_(state.queue.name),
        files_(files_for_fix(admin, state.queue, how)) {
    if (!how.dry_run) {
      make_private_folder(files_);
      journal_.emplace(admin.server(), name_,
                       FixRecord::path_of(files_, name_).replace_extension(".journal"));
    }
    earlier_ = FixRecord::read(files_, state.queue);
    defaults_ = admin.server().defaults_of(name_).set;
    outcome_.queue = name_;
    outcome_.was_enabled = outcome_.is_enabled = state.attached();
  }

  FixOutcome fix(const FixFlags& typed) && {
    if (state_.queue.is_temporary || !state_.ppd) require_suitable(state_);
    const auto& live = state_.ppd.value();
    outcome_.is_repeated = earlier_ && !earlier_->is_cured(live);
    const auto all_flags = earlier_ ? flags_that_still_fit(earlier_->flags).and_then(typed) : typed;
    // On a cured PPD the earlier flags would take back what was chosen since.
    const FixFlags& flags = outcome_.is_repeated ? all_flags : typed;
    cure(flags);
    const Alignment& alignment = outcome_.alignment;
    if (typed.accounts) accounts_ = AccountSetup::plan(files_, name_, alignment.text);
    std::ranges::copy(accounts_.notes, std::back_inserter(outcome_.notes));
    decide_on_filter();

    const auto ppd = ppd_to_install();
    const auto changes = values_of(alignment.queue_defaults);
    outcome_.has_changed = ppd != live || !accounts_.template_text.empty() || !changes.empty() ||
                           outcome_.is_enabled != outcome_.was_enabled;
    const bool has_news =
        outcome_.has_changed || outcome_.is_repeated || (earlier_ && earlier_->flags != all_flags);
    if (how_.dry_run || !has_news) return std::move(outcome_);

    const DeferredSignals signals;
    FixRecord record = record_for(all_flags, changes);
    record.write(files_, name_);
    if (outcome_.has_changed) apply(ppd, changes);
    if (earlier_) settle(record);
    return std::move(outcome_);
  }

  FixOutcome undo() && {
    if (!earlier_) return std::move(outcome_);
    auto ppd = earlier_->ppd_undone(state_.ppd.value_or(""));
    if (!state_.ppd) ppd.reset();
    if (!ppd && !how_.patience.then_interrupt) {
      throw Error(
          {"ppd-replaced", name_, 0,
           fmt::format(
               "its PPD was replaced after the fix, so there is nothing to give back, and nothing was "
               "changed. `winppd fix {0}` cures the new one; `winppd fix {0} --undo --force` keeps it, "
               "and undoes the rest",
               name_)});
    }
    if (!ppd) outcome_.notes.emplace_back("Its PPD was replaced after the fix, and stays.");
    outcome_.is_enabled = state_.attached() && earlier_->was_enabled;
    const bool loses_filter =
        earlier_->was_enabled ? !state_.attached() && has_monitor_line(ppd.value_or("")) : !ppd;
    if (!ppd) ppd = state_.ppd;
    if (ppd && loses_filter) ppd = without_filter_lines(*ppd);
    const auto changes = earlier_->defaults_undone(defaults_);
    note_undone(ppd.value_or(""), changes);
    outcome_.has_changed = true;
    if (how_.dry_run) return std::move(outcome_);

    const DeferredSignals signals;
    quietly([&] {
      QueueChange change{.ppd = ppd, .defaults = changes};
      if (ppd && state_.attached() && !outcome_.is_enabled) change.port_monitor = "none";
      admin_.server().change(name_, change);
      remove_template_written(earlier_->template_written);
    });
    std::filesystem::remove(FixRecord::path_of(files_, name_));
    return std::move(outcome_);
  }

 private:
  // A new driver may have renamed an option, and nobody could take it out of the record.
  FixFlags flags_that_still_fit(FixFlags flags) {
    if (!outcome_.is_repeated) return flags;
    std::erase_if(flags.options, [this](const auto& option) {
      try {
        std::ignore = aligned({.options = {option}});
        return false;
      } catch (const Error& error) {
        if (error.diagnostic().code != "bad-option") throw;
        outcome_.notes.push_back(
            fmt::format("Its new PPD does not take the earlier -o {}, so that is left out.", option.first));
        return true;
      }
    });
    return flags;
  }

  [[nodiscard]] Alignment aligned(const FixFlags& flags) const {
    // Windows' order is that of the vendor's PPD, and sorting the sorted one would give another.
    const bool is_sorted = earlier_ && !outcome_.is_repeated && earlier_->flags.windows_defaults;
    return winppd::align({without_filter_lines(state_.ppd.value()), name_}, {.follow_includes = false},
                         {.ignored = is_sorted ? IgnoredCodes{"unordered-feature"} : IgnoredCodes(),
                          .windows_defaults = flags.windows_defaults,
                          .options = options_text(flags.options),
                          .queue_defaults = options_text(defaults_),
                          .home = AlignGoal::Home::LiveQueue});
  }

  void cure(const FixFlags& flags) {
    outcome_.alignment = aligned(flags);
    if (outcome_.alignment.is_refused)
      throw Error({"cups-refuses", name_, 0, "CUPS would refuse the aligned PPD; nothing was changed"});
    note_what_stays();
  }

  void decide_on_filter() {
    const Alignment& alignment = outcome_.alignment;
    const bool has_template =
        !accounts_.template_text.empty() || may_exist(template_path(files_.server_root(), name_));
    if (state_.attached()) return;
    if (has_template) require_suitable(state_);
    if (has_template && state_.is_harmed_by_filter() && !how_.patience.then_interrupt)
      throw Unsuitable(
          state_.queue,
          fmt::format("its template needs the filter, but {}. Give --force to enable it all the same",
                      kHarmOfFilter));
    if (!state_.monitor.empty()) {
      outcome_.notes.push_back(fmt::format(
          "The filter stays off, as the queue has the port monitor \"{}\" and CUPS allows only one.",
          state_.monitor));
    } else if (!alignment.gets_postscript && !has_template) {
      outcome_.notes.emplace_back(
          "Its driver sends no PostScript, so Windows' rules and the filter do not apply.");
    } else {
      admin_.require_filter(name_);
      outcome_.is_enabled = true;
      const auto timeout = Configuration::read(files_.server_root()).for_queue(name_).get("JobTimeout");
      if (alignment.gets_postscript && alignment.job_timeout != "0" &&
          !contains(timeout.source, "winppd.conf"))
        outcome_.notes.push_back(job_timeout_note(alignment.job_timeout));
    }
  }

  // The markers of a template that is still to be written count too.
  [[nodiscard]] std::string ppd_to_install() const {
    const auto& aligned = outcome_.alignment.text;
    if (!outcome_.is_enabled) return aligned;
    if (!accounts_.template_text.empty()) return with_monitor_line(with_markers(aligned, accounts_.markers));
    const auto markers = markers_for(files_, name_, aligned);
    if (!markers)
      throw Error(
          {"bad-template", name_, 0,
           fmt::format("its template has a fault, which `winppd status {}` names; nothing was changed",
                       name_)});
    return with_monitor_line(with_markers(aligned, *markers));
  }

  // A template that the PPD is no longer prepared for would stop every job.
  void remove_template_written(const std::string& text) const {
    const auto path = template_path(files_.server_root(), name_);
    if (!text.empty() && read_private_file(path) == text) std::filesystem::remove(path);
  }

  void note_what_stays() {
    const Alignment& alignment = outcome_.alignment;
    if (alignment.stays_grey)
      outcome_.notes.emplace_back("It still prints grey by default; -o print-color-mode=color changes that.");
    for (const auto& warning : alignment.warnings) {
      if (warning.code != "contradiction") continue;
      throw Error({"contradiction", name_, warning.line,
                   alignment.secrets.text(warning.message) + "; nothing was changed"});
    }
  }

  [[nodiscard]] FixRecord record_for(const FixFlags& flags, const OptionValues& changes) const {
    const auto& live = state_.ppd.value();
    FixRecord record =
        earlier_.value_or(FixRecord{.uuid = state_.queue.uuid, .was_enabled = state_.attached()});
    const auto original = earlier_ ? earlier_->ppd_undone(live) : std::nullopt;
    record.flags = flags;
    if (!accounts_.template_text.empty()) record.template_written = accounts_.template_text;
    record.original = original.value_or(live);
    if (!original && has_monitor_line(live)) record.was_enabled = state_.attached();
    record.cured.clear();
    if (earlier_ && !outcome_.is_repeated) record.cured.push_back(without_filter_lines(live));
    record.cured.push_back(outcome_.alignment.text);
    record.note_defaults(defaults_, changes);
    return record;
  }

  // Once the fix is done, the record need not fit the state before it any more.
  void settle(FixRecord& record) const {
    record.cured = {record.cured.back()};
    for (auto& [name, own] : record.defaults) own.after = {own.after.back()};
    record.write(files_, name_);
  }

  void apply(const std::string& ppd, const OptionValues& changes) {
    bool has_begun = false;
    try {
      quietly([&] {
        has_begun = true;
        accounts_.write(files_, name_);
        outcome_.is_enabled ? admin_.install(state_, ppd, changes)
                            : admin_.server().change(name_, {.ppd = ppd, .defaults = changes});
      });
    } catch (const std::runtime_error& failure) {
      if (has_begun && admin_.look_at(name_).ppd != state_.ppd)
        throw std::runtime_error(fmt::format("{}. Run `winppd fix {} --undo`", failure.what(), name_));
      remove_template_written(accounts_.template_text);
      earlier_ ? earlier_->write(files_, name_)
               : void(std::filesystem::remove(FixRecord::path_of(files_, name_)));
      throw;
    }
  }

  void quietly(const std::function<void()>& change) {
    Server& server = admin_.server();
    const auto change_if_as_seen = [&] {
      if (server.find_ppd(state_.queue) != state_.ppd)
        throw Error({"busy", name_, 0, "its PPD has just changed, so nothing was done; run this again"});
      change();
    };
    while_quiet(server, name_, how_.patience, change_if_as_seen, journal_ ? &*journal_ : nullptr);
  }

  void note_undone(std::string_view ppd, const OptionValues& changes) {
    const LibraryPpd now(without_filter_lines(state_.ppd.value_or("")));
    const LibraryPpd then(without_filter_lines(ppd));
    std::vector<QueueDefault> defaults;
    for (const auto& [name, value] : changes) defaults.push_back({name, value});
    if (!now.refusal() && !then.refusal())
      outcome_.alignment.defaults_changed = changed_defaults(now, then, options_text(defaults_), defaults);
    const auto path = template_path(files_.server_root(), name_);
    if (!may_exist(path)) return;
    if (read_private_file(path) == earlier_->template_written) {
      outcome_.notes.emplace_back(
          "The template that --accounts wrote goes too, so jobs get no code. The table stays.");
    } else if (!outcome_.is_enabled) {
      outcome_.notes.emplace_back(
          "Without the filter, jobs lack the lines of the queue's template, such as account codes.");
    } else if (markers_for(files_, name_, ppd).value_or(std::vector<Marker>()).size() !=
               marked_features(ppd).size()) {
      outcome_.notes.push_back(
          fmt::format("Its template's options stop jobs until you run `winppd enable {}`.", name_));
    }
  }

  QueueAdmin& admin_;
  const ChangeManner& how_;
  const QueueState& state_;
  const std::string& name_;
  const ServerFiles& files_;
  std::optional<Journal> journal_;
  std::optional<FixRecord> earlier_;
  OptionValues defaults_;
  AccountSetup accounts_;
  FixOutcome outcome_;
};

}  // namespace

FixOutcome fix_queue(QueueAdmin& admin, const QueueState& state, const FixFlags& flags,
                     const ChangeManner& how) {
  return Fixer(admin, state, how).fix(flags);
}

FixOutcome undo_fix(QueueAdmin& admin, const QueueState& state, const ChangeManner& how) {
  return Fixer(admin, state, how).undo();
}

}  // namespace winppd

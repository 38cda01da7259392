#include "parity/align/align.hpp"

#include <fmt/core.h>

#include <functional>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/prepare.hpp"
#include "parity/align/steps.hpp"
#include "parity/checks/checks.hpp"
#include "parity/checks/parity.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/line_values.hpp"
#include "parity/jobs/pjl_header.hpp"

namespace winppd {
namespace {

using Subjects = std::set<std::pair<std::string_view, std::string>>;

// The output findings, and any other that has a cure.
std::vector<Finding> findings_to_cure(Comparison& comparison, const IgnoredCodes& ignored,
                                      const Subjects& futile = {}) {
  auto findings = find_differences(comparison);
  // An entry can cause findings of two codes. Curing the one would undo ignoring the other.
  std::set<std::string> left_alone;
  for (const auto& [check, differences] : findings) {
    if (!ignored.contains(check->code) || check->impact != Impact::Output) continue;
    for (const auto& difference : differences) left_alone.insert(difference.subject);
  }
  for (auto& finding : findings) {
    std::erase_if(finding.differences, [&](const Difference& difference) {
      return (finding.check->impact != Impact::Output && difference.cure.kind == Cure::Kind::None) ||
             ignored.contains(finding.check->code) || left_alone.contains(difference.subject) ||
             futile.contains({finding.check->code, difference.subject});
    });
  }
  std::erase_if(findings, [](const Finding& finding) { return finding.differences.empty(); });
  return findings;
}

// The filter writes one for a template's PJL.
bool is_about_wrapper(const Mismatch& mismatch) {
  return !mismatch.b && is_one_of(mismatch.subject.key, {"UEL", "PJL JOB", "PJL EOJ", "PJL LANGUAGE"});
}

bool is_cut_off(const DeviceControl& job) {
  if (job.has_end || std::ranges::count(job.pieces, Place::After, &Piece::place) > 0) return false;
  if (job.is_postscript) return job.setting("pages") == "0";
  return std::ranges::none_of(job.pieces,
                              [](const Piece& piece) { return pjl_command(piece.value) == "ENTER"; });
}

class Aligner {
 public:
  Aligner(Source source, const ReadOptions& options, const AlignGoal& goal)
      : name_(source.name),
        path_(source.path),
        options_(options),
        goal_(goal),
        ignored_(goal.ignored),
        original_(std::make_shared<const Model>(prepare(std::move(source), options, limits::kEntries))),
        state_{original_} {
    options_.strict = false;
    std::ranges::copy_if(original_->document().warnings, std::back_inserter(state_.result.warnings),
                         [](const Diagnostic& warning) { return is_no_repair(warning.code); });
  }

  Alignment run() && {
    if (goal_.home == AlignGoal::Home::LiveQueue) return cure_live_queue();
    if (goal_.like) check_example(*goal_.like);
    std::optional<DeviceControl> target;
    if (is_for_pscript(*original_)) {
      align_readings();
      if (goal_.like) {
        target = follow(*goal_.like);
      } else if (goal_.windows_defaults) {
        target = start_as_windows();
      }
    } else {
      only_mend();
    }
    if (!goal_.options.empty()) run_step([this](Round& round) { choose_defaults(round, goal_.options); });
    if (target) {
      state_.result.left =
          without_document(compare_jobs(*target, predict_cups(state_.model->reading().library(), {})));
      if (target->is_postscript)
        state_.result.wants_error_handler = target->setting("error handler") == "yes";
      if (const auto& draft = state_.result.job_template; !draft.text.empty()) {
        std::erase_if(state_.result.left, [&](const Mismatch& one) {
          return is_about_wrapper(one) || std::ranges::count(draft.own_features, one.subject.key) > 0;
        });
      }
    }
    require_sound_header();
    state_.result.secrets = state_.result.secrets.with(*original_, goal_.options);
    if (goal_.like) state_.result.secrets = state_.result.secrets.with({goal_.like->job});
    warn_of_conflicts();
    if (target) warn_of_defects();
    find_queue_defaults();
    std::ranges::stable_sort(state_.result.changes, {},
                             [](const Change& change) { return change.what.line; });
    return std::move(state_.result);
  }

 private:
  struct State {
    std::shared_ptr<const Model> model;  ///< The reading of `result.text`, once a step has run.
    Alignment result;
  };

  // Mends the text, lets `step` edit it, and reads the outcome. Lines are reported as the original has them.
  void run_step(const std::function<void(Round&)>& step) {
    const auto model = state_.model;
    Round round{*model, mend(model->document(), ignored_)};
    if (model != original_) round.draft.changes.clear();
    step(round);
    auto& result = state_.result;
    for (auto& change : round.draft.changes)
      result.changes.push_back({in_original(*model, std::move(change.what)), change.basis});
    for (auto& warning : round.warnings) result.warnings.push_back(in_original(*model, std::move(warning)));
    std::ranges::move(round.not_taken, std::back_inserter(result.not_taken));
    result.secrets = result.secrets.with(round.secrets);
    result.text = round.draft.editor.text();
    if (result.text != model->document().untouched)
      state_.model =
          std::make_shared<const Model>(prepare({result.text, name_, path_}, options_, limits::kEntries));
  }

  [[nodiscard]] Diagnostic in_original(const Model& model, Diagnostic place) const {
    if (&model == original_.get() || place.line == 0) return place;
    const auto& entries = model.document().entries;
    const auto at = std::ranges::find(entries, place.line, &Entry::line);
    const auto& originals = original_->document().entries;
    const auto same =
        at == entries.end() ? originals.end() : std::ranges::find_if(originals, [&](const Entry& entry) {
          return is_live(entry) && key_of(entry) == key_of(*at) &&
                 (has_one_value(entry.keyword) || !entry.option.empty() || entry.value == at->value);
        });
    return original_->document().diagnostic(same != originals.end() ? *same : Entry{}, place.code,
                                            std::move(place.message));
  }

  void warn(std::string_view code, std::string message) {
    state_.result.warnings.push_back(original_->document().diagnostic({}, code, std::move(message)));
  }

  Alignment cure_live_queue() {
    const Comparison before(*original_);
    const LibraryPpd& printed_by = before.cups.refusal() ? original_->reading().library() : before.cups;
    ignored_.emplace("conflict");  // Resolving one would change a default of the administrator's.
    is_for_pscript(*original_) ? align_readings() : only_mend();
    run_step([&](Round& round) { keep_choices(round, printed_by); });
    if (is_for_pscript(*original_)) {
      run_step(connect_options);
      if (goal_.windows_defaults) start_as_windows();
      find_queue_defaults();
    }
    auto defaults = std::move(state_.result.queue_defaults);
    run_step([&](Round& round) { choose_for_queue(round, goal_, defaults); });
    require_sound_header();
    auto& result = state_.result;
    result.defaults_changed = changed_defaults(printed_by, state_.model->reading().library(),
                                               goal_.queue_defaults.value_or(""), defaults);
    result.gets_postscript = original_->gets_postscript();
    result.job_timeout = std::to_string(data_of<std::uint32_t>({*state_.model}, "SuggestedJobTimeout"));
    Comparison after(*state_.model);
    after.queue_defaults = goal_.queue_defaults;
    result.is_refused = after.cups.refusal().has_value();
    result.stays_grey = !result.is_refused && !checks::queue_color(after).empty() &&
                        !values_of(defaults).contains("print-color-mode") &&
                        !contains(goal_.options, "print-color-mode");
    result.queue_defaults = std::move(defaults);
    result.secrets = result.secrets.with(*original_, goal_.options + ' ' + goal_.queue_defaults.value_or(""));
    return std::move(result);
  }

  void only_mend() {
    // Of two entries CUPS takes the last, and the queue works that way.
    ignored_.emplace("duplicate-entry");
    run_step([](Round&) {});
    if (!ignored_.contains("cups-refuses")) run_step(conform);
    warn("not-postscript", why_not_compared(*original_) + ", so the file is only mended");
  }

  void align_readings() {
    run_step(respell);
    if (!ignored_.contains("cups-refuses")) run_step(conform);
    cure();
    const auto changed = compare_values(*original_, *state_.model);
    if (!changed.empty()) {
      warn("value-changed",
           fmt::format("mending the file changed {}, first {}; `winppd diff` lists them",
                       counted(changed.size(), "Windows value"), changed.front().subject.text()));
    }
    std::ranges::move(find_contradictions(*original_, state_.result.text, ignored_),
                      std::back_inserter(state_.result.warnings));
  }

  // Asks the library what it still reads differently. A cure that turns out to cure nothing is taken back.
  void cure() {
    const State before = state_;
    Subjects futile;
    const auto try_cures = [&] {
      run_step([&](Round& round) {
        Comparison comparison(round.model, round.draft.editor.text());
        apply_cures(round, findings_to_cure(comparison, ignored_, futile));
      });
      Comparison comparison(*state_.model);
      return findings_to_cure(comparison, ignored_);
    };
    auto left = try_cures();
    for (const auto& [check, differences] : left) {
      for (const auto& difference : differences) {
        if (difference.cure.kind != Cure::Kind::None) futile.emplace(check->code, difference.subject);
      }
    }
    if (!futile.empty()) {
      state_ = before;
      left = try_cures();
    }
    for (const auto& [check, differences] : left) {
      const auto& first = differences.front();
      warn("not-aligned", fmt::format("{} remains for {}: Windows {}; CUPS {}", check->code, first.subject,
                                      abbreviate(first.windows, 60), abbreviate(first.cups, 60)));
    }
  }

  void find_queue_defaults() {
    auto defaults = queue_defaults_for(*state_.model, goal_);
    if (goal_.home != AlignGoal::Home::File &&
        std::erase_if(defaults, [](const QueueDefault& one) { return one.name == "Collate"; }) > 0) {
      run_step([](Round& round) { make_default(round, {"Collate", "False"}); });
      std::erase_if(state_.result.changes,
                    [](const Change& change) { return change.what.code == "collate"; });
    }
    state_.result.queue_defaults = std::move(defaults);
    const auto model = state_.model->fact("DefaultColorModel").value;
    state_.result.starts_in_colour =
        !ignored_.contains("queue-color") && !model.empty() && !checks::is_grey(model);
  }

  void require_sound_header() const {
    if (state_.model == original_) return;
    const Comparison before(*original_);
    const Comparison after(*state_.model);
    if (before.cups.refusal() || after.cups.refusal()) return;
    if (const auto options = options_that_break_header(before.cups, after.cups)) {
      original_->document().refuse(
          {}, "broken-header",
          fmt::format(
              "{} the result would send a broken PJL header, and the original does not; nothing was written. "
              "Give each JCL entry whole lines, with <22> for a quote and <0A> at the end",
              options->empty() ? "with its defaults," : "with " + *options + ","));
    }
  }

  void warn_of_conflicts() {
    if (ignored_.contains("conflict") || !is_for_pscript(*original_)) return;
    Comparison comparison(*state_.model);
    for (const auto& conflict : checks::conflict(comparison)) {
      const auto message = fmt::format(
          "the defaults conflict: {}. Choose others, or the installed options, with `setup -o` or `lpadmin "
          "-o`",
          conflict.subject);
      const auto place = state_.model->document().diagnostic(
          conflict.entry != nullptr ? *conflict.entry : Entry{}, "conflict", message);
      state_.result.warnings.push_back(in_original(*state_.model, place));
    }
  }

  // They show only with some options, so the comparison of the default jobs may miss them.
  void warn_of_defects() {
    Comparison comparison(*original_);
    for (const auto& [check, differences] : find_differences(comparison)) {
      if (!is_one_of(check->code, {"windows-omits", "windows-garbles"}) || ignored_.contains(check->code))
        continue;
      for (const auto& difference : differences) {
        state_.result.warnings.push_back(original_->document().diagnostic(
            difference.entry != nullptr ? *difference.entry : Entry{}, check->code,
            fmt::format("{} stays as CUPS has it; Windows: {}", difference.subject, difference.windows)));
      }
    }
  }

  void take_defaults(const IgnoredCodes& ignored) {
    if (!ignored.contains("feature-list")) run_step(open_resolution);
    run_step([&](Round& round) { take_windows_defaults(round, ignored); });
  }

  DeviceControl start_as_windows() {
    DeviceControl target = predict_windows(*state_.model, {});
    const auto before = state_.model;
    if (!ignored_.contains("jcl-dropped")) run_step(wrap_as_windows);
    take_defaults(ignored_);
    if (state_.model != before)
      warn("value-changed",
           "--windows-defaults changes the PPD's own Windows values; keep the original for Windows");
    return target;
  }

  void check_example(const Example& example) const {
    if (!is_for_pscript(*original_))
      original_->document().refuse({}, "not-postscript",
                                   "--like needs the PPD of a printer that gets PostScript");
    if (is_cut_off(example.job))
      throw Error(
          {"cut-off", example.name, 0,
           "the job is cut off before its first page, so lines may be missing or cut; capture it again"});
    const auto sign = sign_of_another_printer(example.job, *original_);
    if (sign && !example.may_be_for_another_printer)
      throw Error({"other-printer", example.name, 0,
                   "the job is for another printer: " + *sign + "; --force takes it all the same"});
  }

  // A fresh install's defaults go first, as far as the job bears them out.
  DeviceControl follow(const Example& example) {
    const DeviceControl& job = example.job;
    if (job.is_eps)
      warn("like",
           "the job is Encapsulated PostScript, which has no features; print with another PostScript Output "
           "Option");
    auto ignored = ignored_;
    ignored.emplace("tie-order");  // The job shows its own.
    if (std::ranges::none_of(job.pieces, [](const Piece& piece) {
          return piece.name == "Ctrl-D" && piece.place == Place::After;
        }))
      ignored.emplace("ctrl-d");
    if (job.find(Part::Feature, "Collate") != nullptr) ignored.emplace("collate");
    if (job.find(Part::Feature, "InputSlot") != nullptr) ignored.emplace("default-tray");
    if (job.is_postscript) take_defaults(ignored);
    run_step([&](Round& round) { take_options(round, example); });
    run_step([&](Round& round) { take_order(round, example); });
    DeviceControl rest = job;
    run_step([&](Round& round) {
      if (example.goes_into_template) {
        state_.result.job_template = draft_template(round, example, rest);
      } else {
        take_control(round, example);
      }
    });
    return rest;
  }

  std::string name_;
  std::optional<std::filesystem::path> path_;
  ReadOptions options_;
  const AlignGoal& goal_;
  IgnoredCodes ignored_;
  std::shared_ptr<const Model> original_;
  State state_;
};

}  // namespace

Alignment align(Source source, const ReadOptions& options, const AlignGoal& goal) {
  return Aligner(std::move(source), options, goal).run();
}

}  // namespace winppd

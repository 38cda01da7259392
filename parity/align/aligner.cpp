#include "parity/align/aligner.hpp"

#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/prepare.hpp"
#include "parity/checks/checks.hpp"
#include "parity/checks/parity.hpp"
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

}  // namespace

Aligner::Aligner(Source source, const ReadOptions& options, IgnoredCodes ignored)
    : name_(source.name),
      path_(source.path),
      options_(options),
      ignored_(std::move(ignored)),
      original_(std::make_shared<const Model>(prepare(std::move(source), options, limits::kEntries))),
      state_{original_} {
  options_.strict = false;
  std::ranges::copy_if(original_->document().warnings, std::back_inserter(state_.result.warnings),
                       [](const Diagnostic& warning) { return is_no_repair(warning.code); });
}

void Aligner::run_step(const std::function<void(Round&)>& step) {
  const auto model = state_.model;
  Round round{*model, mend(model->document(), ignored_)};
  if (model != original_) round.draft.changes.clear();
  step(round);
  auto& result = state_.result;
  for (auto& change : round.draft.changes)
    result.changes.push_back({in_original(*model, std::move(change.what)), change.basis});
  for (auto& warning : round.warnings) result.warnings.push_back(in_original(*model, std::move(warning)));
  result.secrets = result.secrets.with(round.secrets);
  result.text = round.draft.editor.text();
  if (result.text != model->document().untouched)
    state_.model =
        std::make_shared<const Model>(prepare({result.text, name_, path_}, options_, limits::kEntries));
}

Diagnostic Aligner::in_original(const Model& model, Diagnostic place) const {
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

void Aligner::warn(std::string_view code, std::string message) {
  state_.result.warnings.push_back(original_->document().diagnostic({}, code, std::move(message)));
}

void Aligner::only_mend() {
  // Of two entries CUPS takes the last, and the queue works that way.
  ignored_.emplace("duplicate-entry");
  run_step([](Round&) {});
  if (!ignored_.contains("cups-refuses")) run_step(conform);
  warn("not-postscript", why_not_compared(*original_) + ", so the file is only mended");
}

void Aligner::align_readings() {
  if (!is_for_pscript(*original_)) return only_mend();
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
void Aligner::cure() {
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

void Aligner::require_sound_header() const {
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

void Aligner::take_defaults(const IgnoredCodes& ignored) {
  if (!ignored.contains("feature-list")) run_step(open_resolution);
  run_step([&](Round& round) { take_windows_defaults(round, ignored); });
}

void Aligner::start_as_windows() {
  const auto before = state_.model;
  if (!ignored_.contains("jcl-dropped")) run_step(wrap_as_windows);
  take_defaults(ignored_);
  if (state_.model != before)
    warn("value-changed",
         "--windows-defaults changes the PPD's own Windows values; keep the original for Windows");
}

}  // namespace winppd

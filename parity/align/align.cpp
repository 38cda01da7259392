#include "parity/align/align.hpp"

#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "parity/align/steps.hpp"
#include "parity/checks/parity.hpp"
#include "parity/compare_values.hpp"

#include "attrs/prepare/prepare.hpp"

namespace winppd {
namespace {

std::vector<Finding> output_findings(Comparison& comparison, const IgnoredCodes& ignored) {
  auto findings = find_differences(comparison);
  std::erase_if(findings, [](const Finding& finding) { return finding.check->impact != Impact::Output; });
  // An entry can cause findings of two codes. Curing the one would undo ignoring the other.
  std::set<std::string> left_alone;
  for (const auto& [check, differences] : findings) {
    if (!ignored.contains(check->code)) continue;
    for (const auto& difference : differences) left_alone.insert(difference.subject);
  }
  for (auto& finding : findings) {
    std::erase_if(finding.differences,
                  [&](const Difference& difference) { return left_alone.contains(difference.subject); });
  }
  std::erase_if(findings, [](const Finding& finding) { return finding.differences.empty(); });
  return findings;
}

// First makes text that CUPS accepts, then asks the library what it still reads differently.
std::string align_once(const Model& model, const IgnoredCodes& ignored, std::vector<Change>& changes) {
  Draft draft = mend(model.document(), ignored);
  Comparison comparison(model, draft.editor.text());
  apply_cures(model, draft, output_findings(comparison, ignored));
  changes = std::move(draft.changes);
  return draft.editor.text();
}

Model read(Source source, const ReadOptions& options) {
  return Model(prepare(std::move(source), options, limits::kEntries));
}

void warn_of_what_is_left(const Model& original, const Model& aligned, const IgnoredCodes& ignored,
                          std::vector<Diagnostic>& warnings) {
  const auto warn = [&](std::string_view code, std::string message) {
    warnings.push_back(original.document().diagnostic({}, code, std::move(message)));
  };
  Comparison comparison(aligned);
  for (const auto& [check, differences] : output_findings(comparison, ignored)) {
    const auto& first = differences.front();
    warn("not-aligned", fmt::format("{} remains for {}: Windows {}; CUPS {}", check->code, first.subject,
                                    abbreviate(first.windows, 60), abbreviate(first.cups, 60)));
  }
  const auto changed = compare_values(original, aligned);
  if (!changed.empty()) {
    warn("value-changed", fmt::format("fitting CUPS's limits changed {}, first {}; `winppd diff` lists them",
                                      counted(changed.size(), "Windows value"), changed.front().subject));
  }
}

}  // namespace

Alignment align(Source source, const ReadOptions& options, const IgnoredCodes& ignored) {
  Source again{{}, source.name, source.path};
  const Model original = read(std::move(source), options);
  Alignment result;
  result.text = align_once(original, ignored, result.changes);
  std::ranges::stable_sort(result.changes, {}, [](const Change& change) { return change.what.line; });
  std::ranges::copy_if(original.document().warnings, std::back_inserter(result.warnings),
                       [](const Diagnostic& warning) { return is_no_repair(warning.code); });

  auto lenient = options;
  lenient.strict = false;
  const auto reread = [&] {
    again.bytes = result.text;
    return read(again, lenient);
  };
  // A feature that had to be renamed can only be compared under its new name.
  if (std::ranges::any_of(result.changes,
                          [](const Change& change) { return change.what.code == "long-keyword"; })) {
    std::vector<Change> later;
    result.text = align_once(reread(), ignored, later);
    for (auto& change : later) {
      change.what.line = 0;
      result.changes.push_back(std::move(change));
    }
  }
  warn_of_what_is_left(original, reread(), ignored, result.warnings);
  std::ranges::move(find_contradictions(original, result.text, !ignored.contains("duplicate-entry")),
                    std::back_inserter(result.warnings));
  return result;
}

}  // namespace winppd

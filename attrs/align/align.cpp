#include "attrs/align/align.hpp"

#include <fmt/core.h>

#include "attrs/align/steps.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/model/compare_values.hpp"
#include "attrs/parity/parity.hpp"
#include "attrs/prepare/language.hpp"
#include "attrs/prepare/prepare.hpp"

namespace winppd {
namespace {

std::set<Cause> causes_to_keep(const IgnoredCodes& ignored) {
  constexpr std::array<std::pair<std::string_view, Cause>, 6> kCauses{{{"cups-refuses", Cause::Syntax},
                                                                       {"encoding", Cause::Encoding},
                                                                       {"number-format", Cause::Number},
                                                                       {"invocation", Cause::Symbol},
                                                                       {"include", Cause::Include},
                                                                       {"ifdef", Cause::Condition}}};
  std::set<Cause> causes;
  for (const auto& [code, cause] : kCauses) {
    if (ignored.contains(code)) causes.insert(cause);
  }
  return causes;
}

// Warnings about what writing the text out does not change.
bool is_no_repair(std::string_view code) {
  return is_one_of(code, {"bad-number", "long-translation", "include-missing", "include-outside",
                          "include-cycle", "include-not-read", "more-warnings"});
}

void note_repairs(Draft& draft, const IgnoredCodes& ignored) {
  for (const auto& warning : draft.model.document().warnings) {
    if (is_no_repair(warning.code) ||
        is_one_of(warning.code, {"long-keyword", "utf8-in-latin1", "old-version"}))
      continue;
    const std::string code = warning.code == "decimal-comma" ? "number-format" : warning.code;
    if (!ignored.contains(code == "number-format" ? code : "cups-refuses")) {
      draft.changes.push_back({{code, warning.file, warning.line, "repaired: " + warning.message}, true});
    }
  }
  for (const auto& entry : draft.model.document().entries) {
    if (entry.cause == Cause::Include && !ignored.contains("include")) {
      draft.note(&entry, "include",
                 fmt::format("replaced *Include \"{}\" with what could be read of it", entry.value), true);
    } else if (entry.keyword == "Ifdef" && !ignored.contains("ifdef")) {
      draft.note(&entry, "ifdef", fmt::format("resolved *Ifdef {}", entry.value), true);
    } else if (entry.cause == Cause::Symbol && !ignored.contains("invocation")) {
      draft.note(&entry, "invocation", fmt::format("wrote out the symbol in {}", name_of(key_of(entry))),
                 true);
    }
  }
}

void raise_version(Draft& draft) {
  const Entry& header = *draft.model.document().first({"PPD-Adobe"});
  if (header.value.starts_with('4')) return;
  draft.editor.replace(header, {.keyword = header.keyword, .value = "4.3", .quoted = true});
  draft.note(&header, "old-version", "wrote *PPD-Adobe: 4.3, as CUPS refuses anything but version 4", true);
}

void recode_labels(Draft& draft) {
  const auto& document = draft.model.document();
  for (const auto& original : document.entries) {
    const Entry* current = draft.editor.current(original);
    if (current == nullptr || !is_mislabelled_utf8(document, original)) continue;
    const auto latin1 = from_utf8(decode_hex(label_of(original)), "CP1252");
    if (!latin1 || (!is_ascii(*latin1) && is_utf8(*latin1))) continue;
    std::string label;
    for (const char c : *latin1)
      label += is_8bit(c) || is_control(c) || contains("<>:\"", {&c, 1})
                   ? fmt::format("<{:02X}>", static_cast<unsigned char>(c))
                   : std::string(1, c);
    Entry entry = *current;
    (original.translation.empty() ? entry.value : entry.translation) = draft.editor.keep(std::move(label));
    draft.editor.replace(original, entry);
    draft.note(
        &original, "encoding",
        fmt::format("recoded the text of {} from UTF-8 to the declared ISOLatin1", name_of(key_of(original))),
        true);
  }
}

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
  Draft draft{model, Editor(model, causes_to_keep(ignored))};
  note_repairs(draft, ignored);
  if (!ignored.contains("duplicate-entry")) drop_duplicates(draft);
  if (!ignored.contains("encoding")) recode_labels(draft);
  if (!ignored.contains("cups-refuses")) {
    raise_version(draft);
    shorten_keywords(draft);
  }
  Comparison comparison(model, draft.editor.text());
  apply_cures(draft, output_findings(comparison, ignored));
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
  Comparison comparison(aligned, aligned.document().untouched);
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

#include "attrs/mend/mend.hpp"

#include <fmt/core.h>

#include <array>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/language.hpp"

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

void note_repairs(Draft& draft, const IgnoredCodes& ignored) {
  for (const auto& warning : draft.document.warnings) {
    if (is_no_repair(warning.code) ||
        is_one_of(warning.code, {"long-keyword", "utf8-in-latin1", "old-version"}))
      continue;
    const std::string code = warning.code == "decimal-comma" ? "number-format" : warning.code;
    if (!ignored.contains(code == "number-format" ? code : "cups-refuses")) {
      draft.changes.push_back(
          {{code, warning.file, warning.line, "repaired: " + warning.message}, Basis::Assumed});
    }
  }
  for (const auto& entry : draft.document.entries) {
    if (entry.cause == Cause::Include && !ignored.contains("include")) {
      draft.note(&entry, "include",
                 fmt::format("replaced *Include \"{}\" with what could be read of it", entry.value));
    } else if (entry.keyword == "Ifdef" && !ignored.contains("ifdef")) {
      draft.note(&entry, "ifdef", fmt::format("resolved *Ifdef {}", entry.value));
    } else if (entry.cause == Cause::Symbol && !ignored.contains("invocation")) {
      draft.note(&entry, "invocation", fmt::format("wrote out the symbol in {}", name_of(key_of(entry))));
    }
  }
}

void raise_version(Draft& draft) {
  const Entry& header = *draft.document.first({"PPD-Adobe"});
  if (header.value.starts_with('4')) return;
  draft.editor.replace(header, {.keyword = header.keyword, .value = "4.3", .quoted = true});
  draft.note(&header, "old-version", "wrote *PPD-Adobe: 4.3, as CUPS refuses anything but version 4");
}

void recode_labels(Draft& draft) {
  const auto& document = draft.document;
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
    draft.note(&original, "encoding",
               fmt::format("recoded the text of {} from UTF-8 to the declared ISOLatin1",
                           name_of(key_of(original))));
  }
}

}  // namespace

bool is_no_repair(std::string_view code) {
  return is_one_of(code, {"bad-number", "long-translation", "include-missing", "include-outside",
                          "include-cycle", "include-not-read", "more-warnings", "windows-misreads"});
}

bool needs_mending(const Document& document) {
  const auto is_repair = [](const Diagnostic& warning) {
    return !is_no_repair(warning.code) && warning.code != "utf8-in-latin1";
  };
  return std::ranges::any_of(document.warnings, is_repair) ||
         std::ranges::any_of(document.entries, [](const Entry& entry) { return entry.fate != Fate::Kept; });
}

Draft mend(const Document& document, const IgnoredCodes& ignored) {
  Draft draft{document, Editor(document, causes_to_keep(ignored))};
  note_repairs(draft, ignored);
  if (!ignored.contains("duplicate-entry")) drop_duplicates(draft);
  if (!ignored.contains("encoding")) recode_labels(draft);
  if (!ignored.contains("cups-refuses")) {
    raise_version(draft);
    shorten_keywords(draft);
  }
  return draft;
}

}  // namespace winppd

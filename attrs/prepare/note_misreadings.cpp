#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/conditions.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/language.hpp"
#include "attrs/prepare/misreading.hpp"
#include "attrs/prepare/passes.hpp"

namespace winppd {
namespace {

// Windows' reader of PPDs knows no *Ifdef, so a skipped entry counts there unless an earlier one beats it.
void check_skipped(Document& document, Entry& entry) {
  if (entry.keyword.empty() || is_condition(entry.keyword)) return;
  const Entry* taken = document.first(key_of(entry));
  const bool is_single = has_one_value(entry.keyword) || !entry.option.empty();
  if (taken != nullptr && (taken->value == entry.value || (is_single && taken < &entry))) return;
  entry.misreading = Misreading::Obeyed;
  document.warn(entry, "windows-misreads", fmt::format("*Ifdef skips {}", name_of(key_of(entry))));
}

// For Windows the group runs to the *CloseGroup of its name, whatever stands between.
void check_installable(Document& document, Entry& entry, bool& is_in_group) {
  if (name_in(entry.value) == "InstallableOptions" && entry.keyword.ends_with("Group"))
    is_in_group = opens_group(entry.keyword);
  if (!opens_feature(entry.keyword) || needs_no_block(feature_of(entry)) ||
      is_in_group == (entry.installable != kNoEntry))
    return;
  entry.misreading = Misreading::OtherValue;
  document.warn(entry, "windows-misreads",
                fmt::format("{} is no installable option, but that group was not closed", entry.option));
}

// Windows reads text in the code page of its machine, unless the PPD says Shift-JIS.
void check_text(Document& document, Entry& entry, bool& has_warned) {
  if (entry.kind == EntryKind::Localized) return;
  const auto label = label_of(entry);
  if (is_ascii(label) && !contains(label, "<")) return;
  const auto bytes = decode_hex(label);
  if (is_ascii(bytes)) return;
  const std::string_view code_page = document.code_page != nullptr ? document.code_page : "";
  const bool is_garbled = entry.utf8 || entry.cause == Cause::Encoding || code_page == "MACINTOSH" ||
                          (code_page.empty() && is_utf8(bytes));
  if (!is_garbled && !contains(decode_label(document, entry), "\xef\xbf\xbd")) return;
  entry.misreading = Misreading::OtherValue;
  const auto is_about_text = [](const Diagnostic& warning) {
    return is_one_of(warning.code, {"utf8-in-latin1", "unicode-file"});
  };
  if (!std::exchange(has_warned, true) && std::ranges::none_of(document.warnings, is_about_text))
    document.warn(entry, "windows-misreads",
                  fmt::format("the text of {} is not in the code page that Windows reads it in",
                              name_of(key_of(entry))));
}

}  // namespace

void note_misreadings(Document& document) {
  bool is_in_group = false;
  bool has_warned_of_text = false;
  for (auto& entry : document.entries) {
    if (entry.fate == Fate::Skipped) {
      check_skipped(document, entry);
    } else if (is_structure(entry.keyword) && is_live(entry)) {
      check_installable(document, entry, is_in_group);
    }
    if (is_live(entry)) check_text(document, entry, has_warned_of_text);
    if (entry.misreading == Misreading::None) continue;
    const auto warning = std::ranges::find_if(document.warnings, [&](const Diagnostic& own) {
      return own.line == entry.line && own.file == document.files[entry.file];
    });
    if (warning != document.warnings.end() && !contains(warning->message, "Windows"))
      warning->message += fmt::format("; Windows {}", misreading_text(entry.misreading));
  }
}

}  // namespace winppd

#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/language.hpp"
#include "attrs/prepare/passes.hpp"

namespace winppd {
namespace {

std::string_view value_of(const Document& document, std::string_view keyword) {
  const Entry* entry = document.first({keyword});
  return entry != nullptr ? trim(entry->value) : "";
}

const char* choose_code_page(std::string_view encoding, std::string_view language) {
  if (encoding == "JIS83-RKSJ") return "CP932";
  if (encoding == "MacStandard") return "MACINTOSH";
  if (encoding != "None") return nullptr;
  if (language.starts_with("Korean")) return "CP949";
  if (language.starts_with("Simplified Chinese")) return "CP936";
  if (language.starts_with("Traditional Chinese")) return "CP950";
  return language.starts_with("Russian") ? "CP1251" : nullptr;
}

bool has_own_text(const Entry& entry) { return is_live(entry) && entry.kind != EntryKind::Localized; }

// UTF-8 with no byte-order mark, where another code page is declared. A short double-byte label can be
// valid UTF-8 by chance, so those pages also need the three-byte form that UTF-8 gives their scripts.
void detect_unmarked_utf8(Document& document) {
  const bool double_byte = std::string_view(document.code_page).starts_with("CP9");
  const Entry* evidence = nullptr;
  for (const auto& entry : document.entries) {
    const auto label = label_of(entry);
    if (!has_own_text(entry) || entry.utf8 || is_ascii(label)) continue;
    if (!is_utf8(label)) return;
    const bool three_bytes =
        std::ranges::any_of(label, [](char c) { return static_cast<unsigned char>(c) >= 0xe0; });
    if (evidence == nullptr && (three_bytes || !double_byte)) evidence = &entry;
  }
  if (evidence == nullptr) return;
  document.warn(*evidence, "unicode-file",
                fmt::format("the text is UTF-8, though the PPD declares {}", document.code_page));
  for (auto& entry : document.entries) entry.utf8 = true;
}

void convert(Document& document, Entry& entry, const char* code_page) {
  if (is_ascii(entry.translation) && is_ascii(entry.value)) {
    entry.utf8 = false;
    return;
  }
  auto translation = from_utf8(entry.translation, code_page);
  auto value = from_utf8(entry.value, code_page);
  if (!translation || !value) return;
  entry.translation = document.keep(std::move(*translation));
  entry.value = document.keep(std::move(*value));
  entry.utf8 = false;
  if (entry.fate == Fate::Kept) entry.cause = Cause::Encoding;
  entry.fate = Fate::Rewritten;
}

}  // namespace

void restore_code_page(Document& document) {
  const auto language = value_of(document, "LanguageVersion");
  auto encoding = first_word(value_of(document, "LanguageEncoding"));
  if (encoding.empty()) encoding = encoding_of_language(language);
  document.code_page = choose_code_page(encoding, language);
  if (document.code_page != nullptr) detect_unmarked_utf8(document);

  if (!is_one_of(encoding, {"UTF-8", "Unicode"})) {
    for (auto& entry : document.entries) {
      if (entry.utf8 && has_own_text(entry))
        convert(document, entry, document.code_page != nullptr ? document.code_page : "CP1252");
    }
  }
  const auto mislabelled = std::ranges::find_if(
      document.entries, [&](const Entry& entry) { return is_mislabelled_utf8(document, entry); });
  if (mislabelled != document.entries.end()) {
    document.warn(
        *mislabelled, "utf8-in-latin1",
        "the text is UTF-8, though the PPD declares ISOLatin1; Windows and CUPS would both garble it");
  }
}

}  // namespace winppd

#include "attrs/prepare/language.hpp"

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/keywords.hpp"

namespace winppd {

std::string_view encoding_of_language(std::string_view language) {
  language = first_word(language);
  if (language == "Japanese") return "JIS83-RKSJ";
  return is_one_of(language, {"", "English", "Danish", "Dutch", "Finnish", "French", "German", "Italian",
                              "Norwegian", "Portuguese", "Spanish", "Swedish"})
             ? "ISOLatin1"
             : "None";
}

std::string_view label_of(const Entry& entry) {
  return entry.keyword == "NickName" || entry.keyword == "ShortNickName" ? entry.value : entry.translation;
}

std::string decode_label(const Document& document, const Entry& entry) {
  auto bytes = decode_hex(label_of(entry));
  if (is_ascii(bytes)) return bytes;
  if (document.code_page == nullptr || (entry.utf8 && is_utf8(bytes))) return guess_utf8(bytes);
  return to_utf8(bytes, document.code_page);
}

bool is_mislabelled_utf8(const Document& document, const Entry& entry) {
  const auto label = label_of(entry);
  if (label.empty() || !is_live(entry) || entry.kind == EntryKind::Localized) return false;
  if (is_ascii(label) && !contains(label, "<")) return false;
  const auto bytes = decode_hex(label);
  if (is_ascii(bytes) || !is_utf8(bytes)) return false;
  const Entry* declared = document.first({"LanguageEncoding"});
  return declared != nullptr && is_one_of(first_word(declared->value), {"ISOLatin1", "WindowsANSI"});
}

}  // namespace winppd

#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/passes.hpp"

namespace winppd {
namespace {

// With each "<" that starts no hex substring written as one.
std::string with_brackets_in_hex(std::string_view text) {
  std::string mended;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto substring = text[i] == '<' ? text.substr(i, text.find('>', i) - i + 1) : "";
    const bool is_stray = text[i] == '<' && (contains(substring.substr(substring.empty() ? 0 : 1), "<") ||
                                             decode_hex(substring) == substring);
    mended += is_stray ? "<3C>" : text.substr(i, 1);
  }
  return mended;
}

void mend_hex(Document& document, Entry& entry, std::string_view& text) {
  if (!contains(text, "<")) return;
  auto mended = with_brackets_in_hex(text);
  if (mended == text) return;
  text = document.keep(std::move(mended));
  document.correct(
      entry, Misreading::Ignored, "bad-hex",
      fmt::format("{} has a \"<\" that starts no hex; write it as <3C>", name_of(key_of(entry))));
}

void mend_named_entry(Document& document, Entry& entry) {
  mend_hex(document, entry, entry.translation);
  if (entry.translation.empty() && entry.translation.data() != nullptr) {
    document.correct(entry, Misreading::Ignored, "empty-translation",
                     fmt::format("{} has a slash and no translation", name_of(key_of(entry))));
  }
  if (entry.value.empty() && !entry.quoted) {
    entry.quoted = true;
    document.correct(entry, Misreading::Ignored, "empty-value",
                     fmt::format("{} has no value; read as \"\"", name_of(key_of(entry))));
  }
}

// The word that is meant, for a keyword whose value is one word.
std::string_view word_meant(const Document& document, const Entry& entry) {
  const auto keyword = entry.keyword;
  if (is_one_of(keyword, {"ColorDevice", "CenterRegistered", "PrintPSErrors", "RequiresPageRegion",
                          "FileSystem", "ADHasEuro", "ADTrueGray"})) {
    const auto on = parse_boolean(entry.value);
    return !on ? "" : (*on ? "True" : "False");
  }
  if (is_one_of(keyword, {"LandscapeOrientation", "TTRasterizer"})) return first_word(entry.value);
  const bool is_read = entry.block != kNoEntry &&
                       feature_of(document.entries[entry.block]) == without_prefix(keyword, "Default");
  return keyword.starts_with("Default") && is_read && !is_custom_value(entry.value) ? name_in(entry.value)
                                                                                    : "";
}

void mend_word(Document& document, Entry& entry) {
  const auto word = word_meant(document, entry);
  if (word.empty() || word == trim(entry.value.substr(0, entry.value.find('/')))) return;
  document.correct(
      entry, Misreading::Ignored, "loose-value",
      fmt::format("{} has \"{}\"; read as {}", name_of(key_of(entry)), abbreviate(entry.value, 40), word));
  entry.value = word;
}

// Only the author can say what such a line is for, so it stays.
void check_value(Document& document, Entry& entry) {
  const auto star = entry.quoted ? entry.value.find("\n*") : std::string_view::npos;
  if (star == std::string_view::npos || entry.misreading != Misreading::None) return;
  const bool is_comment = entry.value.substr(star).starts_with("\n*%");
  if (is_comment && !document.is_option(entry)) return;
  entry.misreading = is_comment ? Misreading::OtherValue : Misreading::RunsOn;
  document.warn(entry, "windows-misreads",
                fmt::format("a line in the value of {} starts with *", name_of(key_of(entry))));
}

void mend_last_line(Document& document, Entry& entry) {
  if (entry.quoted || entry.raw.ends_with('\n') || entry.raw.ends_with('\r')) return;
  const bool matters = has_one_value(entry.keyword) || is_order(entry.keyword) ||
                       entry.kind == EntryKind::Constraint || entry.keyword == "Protocols";
  if (matters) document.correct(entry, Misreading::Ignored, "unended-line", "the last line has no line end");
}

}  // namespace

void mend_for_windows(Document& document) {
  for (auto& entry : document.entries) {
    if (!is_live(entry) || entry.kind == EntryKind::Localized) continue;
    mend_last_line(document, entry);
    if (entry.kind == EntryKind::Constraint) continue;
    const bool is_option = document.is_option(entry);
    const auto keyword = entry.keyword;
    if (is_option || opens_feature(keyword) || keyword == "ImageableArea" || keyword == "PaperDimension")
      mend_named_entry(document, entry);
    if (keyword.starts_with("JCL") || keyword == "NickName" || keyword == "ShortNickName")
      mend_hex(document, entry, entry.value);
    if (!is_option && !is_bulk(entry)) mend_word(document, entry);
    check_value(document, entry);
  }
}

}  // namespace winppd

#include "filter/accounts/surroundings.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"

namespace winppd {
namespace {

constexpr std::size_t kLongestValue = 255;
constexpr std::size_t kLongestTitle = 80;  // As PJL allows for a job's name.

constexpr auto kEntities = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&apos;"}});

bool is_among(char c, std::string_view characters) { return contains(characters, {&c, 1}); }

bool fits(char c, Surroundings where) {
  switch (where) {
    case Surroundings::Word:
      return is_letter(c) || is_digit(c) || is_among(c, "._-");
    case Surroundings::Quotes:
      return !is_control(c) && c != '"';
    case Surroundings::Comment:
      return !is_control(c);
    case Surroundings::Code:
      return is_digit(c);
    default:
      return true;
  }
}

std::string in_parentheses(std::string_view value) {
  std::string text;
  for (const char c : value) {
    const bool is_plain = !is_control(c) && !is_8bit(c) && !is_among(c, "()\\%");
    text += is_plain ? std::string(1, c) : fmt::format("\\{:03o}", static_cast<unsigned char>(c));
  }
  return text;
}

}  // namespace

std::optional<std::string> spelled(std::string_view value, Surroundings where) {
  if (value.size() > kLongestValue || !std::ranges::all_of(value, [where](char c) { return fits(c, where); }))
    return std::nullopt;
  if (where == Surroundings::Hex) return to_hex(value);
  return where == Surroundings::String ? in_parentheses(value) : std::string(value);
}

std::string made_to_fit(std::string_view value, Surroundings where) {
  auto text = abbreviate(guess_utf8(value), kLongestTitle);
  std::ranges::replace_if(
      text, [where](char c) { return !fits(c, where); }, where == Surroundings::Code ? '0' : '_');
  return text;
}

std::string_view what_fits(Surroundings where) {
  switch (where) {
    case Surroundings::Word:
      return "only letters, digits and . _ -, since it stands without quotes";
    case Surroundings::Quotes:
      return "up to 255 bytes, and no double quote or control character";
    case Surroundings::Comment:
      return "up to 255 bytes, and no control character";
    case Surroundings::Code:
      return "only digits, since it stands outside a string";
    default:
      return "up to 255 bytes";
  }
}

Surroundings surroundings_in_wrapper(std::string_view before) {
  const auto upper = upper_case(before);
  if (std::ranges::count(before, '"') % 2 == 1) {
    const auto key = trim_right(std::string_view(upper).substr(0, upper.rfind('"')));
    const bool is_hex = key.ends_with('=') && trim_right(key.substr(0, key.size() - 1)).ends_with("ASCIIHEX");
    return is_hex ? Surroundings::Hex : Surroundings::Quotes;
  }
  const auto parts = words(upper);
  const bool is_comment =
      before.starts_with('%') || (parts.size() > 1 && parts[0] == "@PJL" && parts[1] == "COMMENT");
  return is_comment ? Surroundings::Comment : Surroundings::Word;
}

void CodeScanner::take(std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (in_comment_) {
      in_comment_ = c != '\n';
    } else if (string_depth_ > 0) {
      if (!std::exchange(escaped_, c == '\\' && !escaped_))
        string_depth_ += (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0);
    } else if (in_hex_) {
      in_hex_ = c != '>';
      is_broken_ = is_broken_ || (in_hex_ && !is_hex_digit(c) && !is_space(c));
    } else if (starts_with_one_of(text.substr(i), {"<<", ">>"})) {
      ++i;
    } else {
      take_in_code(c);
    }
  }
}

void CodeScanner::take_in_code(char c) {
  in_comment_ = c == '%';
  in_hex_ = c == '<';
  string_depth_ = c == '(' ? 1 : 0;
  braces_ += (c == '{' ? 1 : 0) - (c == '}' ? 1 : 0);
  is_broken_ = is_broken_ || braces_ < 0 || c == ')' || c == '>';
}

Surroundings CodeScanner::surroundings() const {
  if (in_comment_) return Surroundings::Comment;
  if (string_depth_ > 0) return Surroundings::String;
  return in_hex_ ? Surroundings::Hex : Surroundings::Code;
}

bool has_tag(std::string_view text) {
  for (auto open = text.find('<'); open != std::string_view::npos; open = text.find('<', open + 1)) {
    const auto tag = text.substr(open + 1, text.find('>', open) - open - 1);
    const bool is_whole =
        contains(text.substr(open), ">") ? tag.size() % 2 == 1 || !from_hex(tag) : contains(tag, "=");
    if (!tag.empty() && is_letter(tag.front()) && is_whole && (open == 0 || text[open - 1] != '<'))
      return true;
  }
  return false;
}

int nesting_of(std::string_view text) {
  int nesting = 0;
  for (auto open = text.find('<'); open != std::string_view::npos; open = text.find('<', open + 1)) {
    const auto tag = text.substr(open, text.find('>', open) - open + 1);
    const bool is_dictionary = open > 0 && text[open - 1] == '<';
    if (tag.starts_with("</") && !is_dictionary) --nesting;
    if (has_tag(tag) && is_letter(tag[1]) && !tag.ends_with("/>") && !is_dictionary) ++nesting;
  }
  return nesting;
}

std::string to_markup(std::string_view text) {
  std::string marked(text);
  for (const auto& [character, entity] : kEntities)
    marked = replace_all(std::move(marked), character, entity);
  return marked;
}

std::string from_markup(std::string_view text) {
  std::string plain(text);
  for (const auto& [character, entity] : kEntities) {
    if (character != "&") plain = replace_all(std::move(plain), entity, character);
  }
  return replace_all(std::move(plain), "&amp;", "&");
}

std::string to_hex(std::string_view bytes) {
  std::string digits;
  for (const char c : bytes) digits += fmt::format("{:02X}", static_cast<unsigned char>(c));
  return digits;
}

std::optional<std::string> from_hex(std::string_view digits) {
  std::string bare(digits);
  std::erase_if(bare, is_space);
  if (bare.empty() || bare.size() % 2 != 0 || !std::ranges::all_of(bare, is_hex_digit)) return std::nullopt;
  return decode_hex('<' + bare + '>');
}

}  // namespace winppd

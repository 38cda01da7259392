// Byte-string helpers. None depends on the locale.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace winppd {

inline constexpr auto npos = std::string_view::npos;

constexpr bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_hex_digit(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'f') || (c >= 'A' && c <= 'F');
}
constexpr bool is_control(char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7f'; }
constexpr bool is_8bit(char c) { return static_cast<unsigned char>(c) > 0x7f; }

constexpr std::string_view trim_left(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  return text;
}

constexpr std::string_view trim_right(std::string_view text) {
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

constexpr std::string_view trim(std::string_view text) { return trim_right(trim_left(text)); }

/// Removes the first word from `text` and returns it.
constexpr std::string_view take_word(std::string_view& text) {
  text = trim_left(text);
  std::size_t length = 0;
  while (length < text.size() && !is_space(text[length])) ++length;
  const auto word = text.substr(0, length);
  text.remove_prefix(length);
  return word;
}

/// Removes what stands before the first `end` from `text`, and that `end` too. Returns the former.
constexpr std::string_view take_until(std::string_view& text, std::string_view end) {
  const auto part = text.substr(0, text.find(end));
  text.remove_prefix(std::min(part.size() + end.size(), text.size()));
  return part;
}

constexpr std::string_view first_word(std::string_view text) { return take_word(text); }

constexpr std::string_view without_prefix(std::string_view text, std::string_view prefix) {
  return text.starts_with(prefix) ? text.substr(prefix.size()) : text;
}

constexpr bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

/// The CRLF, CR or LF that starts at `at`.
constexpr std::string_view line_end_at(std::string_view text, std::size_t at) {
  return text.substr(at, text.substr(at).starts_with("\r\n") ? 2 : 1);
}

inline bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), text) != choices.end();
}

inline bool starts_with_one_of(std::string_view text, std::initializer_list<std::string_view> prefixes) {
  return std::ranges::any_of(prefixes, [text](std::string_view prefix) { return text.starts_with(prefix); });
}

inline bool is_ascii(std::string_view text) { return std::ranges::none_of(text, is_8bit); }

template <typename Range>
std::string join(const Range& items, std::string_view separator) {
  std::string joined;
  std::string_view before;
  for (const auto& item : items) {
    joined.append(before).append(item);
    before = separator;
  }
  return joined;
}

std::vector<std::string_view> words(std::string_view text);
/// Without their LF.
std::vector<std::string_view> lines_of(std::string_view text);
std::string replace_all(std::string text, std::string_view part, std::string_view replacement);
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);
bool equal_ignoring_case(std::string_view a, std::string_view b);
std::string with_lf_line_ends(std::string_view text);

/// A PPD's True or False, in any case, as the first word.
std::optional<bool> parse_boolean(std::string_view text);

/// Replaces each `<hex>` substring with its bytes. Anything else in angle brackets stays.
std::string decode_hex(std::string_view text);

/// Quoted where a shell needs that.
std::string shell_word(const std::string& word);

/// The candidate that `word` could be a mistyping of, or nothing.
std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates);

/// "1 size", "2 sizes".
std::string counted(std::size_t count, std::string_view noun);

}  // namespace winppd

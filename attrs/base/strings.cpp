#include "attrs/base/strings.hpp"

#include <numeric>
#include <utility>

namespace winppd {
namespace {

char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

int hex_digit(char c) {
  if (is_digit(c)) return c - '0';
  const char letter = to_lower(c);
  return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

// Decodes the substring that `text` starts with. Returns its length, or 0 if it is none.
std::size_t append_hex_substring(std::string_view text, std::string& out) {
  std::string bytes;
  int high = -1;
  for (std::size_t i = 1; i < text.size(); ++i) {
    if (text[i] == '>' && high < 0 && !bytes.empty()) {
      out += bytes;
      return i + 1;
    }
    if (is_space(text[i])) continue;
    const int digit = hex_digit(text[i]);
    if (digit < 0) break;
    if (high >= 0) bytes += static_cast<char>(high * 16 + digit);
    high = high < 0 ? digit : -1;
  }
  return 0;
}

}  // namespace

std::vector<std::string_view> words(std::string_view text) {
  std::vector<std::string_view> found;
  for (auto word = take_word(text); !word.empty(); word = take_word(text)) found.push_back(word);
  return found;
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(lines.back().size() + 1, text.size()));
  }
  return lines;
}

std::string replace_all(std::string text, std::string_view part, std::string_view replacement) {
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + replacement.size()))
    text.replace(at, part.size(), replacement);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  std::ranges::transform(lower, lower.begin(), to_lower);
  return lower;
}

std::string upper_case(std::string_view text) {
  std::string upper;
  for (const char c : text) upper += c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return upper;
}

bool equal_ignoring_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, to_lower, to_lower);
}

std::string with_lf_line_ends(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  char previous = 0;
  for (const char c : text) {
    if (c != '\n' || previous != '\r') result += c == '\r' ? '\n' : c;
    previous = c;
  }
  return result;
}

std::optional<bool> parse_boolean(std::string_view text) {
  const auto word = first_word(text);
  if (equal_ignoring_case(word, "True")) return true;
  if (equal_ignoring_case(word, "False")) return false;
  return std::nullopt;
}

std::string decode_hex(std::string_view text) {
  std::string decoded;
  for (auto open = text.find('<'); open != std::string_view::npos; open = text.find('<')) {
    decoded += text.substr(0, open);
    text.remove_prefix(open);
    const std::size_t length = append_hex_substring(text, decoded);
    if (length == 0) decoded += '<';
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return decoded += text;
}

std::string shell_word(const std::string& word) {
  const bool plain = std::ranges::all_of(word, [](char c) {
    return is_letter(c) || is_digit(c) || contains("=_-.,+:/", {&c, 1});
  });
  return plain ? word : "'" + replace_all(word, "'", "'\\''") + "'";
}

std::string nearest_word(std::string_view word, const std::vector<std::string>& candidates) {
  const auto typed = lower_case(word);
  const auto edits_to = [&](const std::string& candidate) {
    std::vector<std::size_t> row(typed.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : lower_case(candidate)) {
      auto diagonal = row[0]++;
      for (std::size_t i = 1; i < row.size(); ++i)
        diagonal = std::exchange(
            row[i], std::min({row[i] + 1, row[i - 1] + 1, diagonal + (typed[i - 1] == letter ? 0 : 1)}));
    }
    return row.back();
  };
  const auto best = std::ranges::min_element(candidates, {}, edits_to);
  return best != candidates.end() && edits_to(*best) <= 1 + typed.size() / 4 ? *best : "";
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

}  // namespace winppd

#include "filter/accounts/csv.hpp"

#include <utility>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"

namespace winppd {

std::size_t CsvReader::length_of_quoted(std::size_t open) {
  auto close = rest_.find('"', open + 1);
  while (close != std::string_view::npos && rest_.substr(close).starts_with("\"\""))
    close = rest_.find('"', close + 2);
  has_bad_quote_ = has_bad_quote_ || close == std::string_view::npos;
  const auto quoted = rest_.substr(0, close == std::string_view::npos ? close : close + 1);
  next_line_ += static_cast<unsigned>(std::ranges::count(quoted, '\n'));
  return quoted.size();
}

bool CsvReader::next_row() {
  for (cells_.clear(); cells_.empty() && !rest_.empty();) {
    line_ = next_line_++;
    has_bad_quote_ = false;
    for (bool row_goes_on = true; row_goes_on;) {
      std::size_t end = 0;
      while (end < rest_.size() && rest_[end] == ' ') ++end;
      const bool is_quoted = end < rest_.size() && rest_[end] == '"';
      if (is_quoted) end = length_of_quoted(end);
      while (end < rest_.size() && rest_[end] != separator_ && rest_[end] != '\n') ++end;
      cells_.push_back(trim(rest_.substr(0, end)));
      has_bad_quote_ = has_bad_quote_ || (is_quoted && !cells_.back().ends_with('"'));
      row_goes_on = end < rest_.size() && rest_[end] == separator_;
      rest_.remove_prefix(std::min(end + 1, rest_.size()));
    }
    while (!cells_.empty() && (cells_.back().empty() || cells_.back() == "\"\"")) cells_.pop_back();
  }
  return !cells_.empty();
}

std::string cell_text(std::string_view cell) {
  const auto is_between = [](std::string_view text, std::string_view open) {
    return text.size() > open.size() && text.starts_with(open) && text.ends_with('"');
  };
  std::string text(cell);
  if (is_between(text, "\"")) text = replace_all(text.substr(1, text.size() - 2), "\"\"", "\"");
  // The formula that makes a spreadsheet keep leading zeros.
  if (is_between(text, "=\"")) text = text.substr(2, text.size() - 3);
  if (is_ascii(text)) return std::string(trim(text));
  const auto utf8 = guess_utf8(text);
  auto bare = trim(utf8);
  // The spaces that web pages and word processors leave: no-break, narrow, and of no width.
  for (std::size_t size = 0; std::exchange(size, bare.size()) != bare.size();) {
    for (const std::string_view space : {"\u00a0", "\u202f", "\u2007", "\u200b"}) {
      bare = trim(without_prefix(bare, space));
      if (bare.ends_with(space)) bare.remove_suffix(space.size());
    }
  }
  return std::string(bare);
}

}  // namespace winppd

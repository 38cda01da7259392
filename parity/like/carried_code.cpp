#include "parity/like/carried_code.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

bool needs_spelling(char c) { return c == '"' || is_8bit(c) || (is_control(c) && c != '\t'); }

}  // namespace

void CarriedCode::add_to_string(char c) {
  const bool was_escaped = std::exchange(escaped_, c == '\\' && !escaped_);
  if (!was_escaped) string_depth_ += (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0);
  const bool starts_keyword = text_.ends_with('\n') && (c == '*' || c == '%');
  text_ += needs_spelling(c) || starts_keyword
               ? fmt::format("{}{:03o}", was_escaped ? "" : "\\", static_cast<unsigned char>(c))
               : std::string(1, c);
}

void CarriedCode::follow_syntax(std::string_view rest) {
  const char c = rest.front();
  // A syntax error comes while the guard is still being read, and so ends the job.
  const bool fits_hex = is_hex_digit(c) || is_space(c) || c == '>';
  is_unfit_ = is_unfit_ || c == ')' || (in_hex_ ? !fits_hex : c == '>') || rest.starts_with("//");
  in_hex_ = c == '<' || (in_hex_ && c != '>');
  string_depth_ = c == '(' ? 1 : 0;
  braces_ += (c == '{' ? 1 : 0) - (c == '}' ? 1 : 0);
  brackets_ += (c == '[' ? 1 : 0) - (c == ']' ? 1 : 0);
  is_unfit_ = is_unfit_ || braces_ < 0;
}

void CarriedCode::add_line(std::string_view line) {
  if (!text_.empty()) text_ += '\n';
  // Neither a PPD's keyword nor a comment that gives a job its structure may start a line.
  if (string_depth_ == 0 &&
      starts_with_one_of(line, {"*", "%!", "%%Begin", "%%End", "%%EOF", "%%Page", "%%Trailer"}))
    is_unfit_ = true;
  escaped_ = false;
  bool in_comment = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (string_depth_ > 0) {
      add_to_string(c);
      continue;
    }
    text_ += c;
    is_unfit_ = is_unfit_ || needs_spelling(c);
    in_comment = in_comment || c == '%';
    if (in_comment) continue;
    if (starts_with_one_of(line.substr(i), {"<<", ">>"}) && !in_hex_) {
      brackets_ += c == '<' ? 1 : -1;
      text_ += line[++i];
      continue;
    }
    follow_syntax(line.substr(i));
  }
  is_unfit_ = is_unfit_ || in_hex_;
  if (line.ends_with("cleartomark") && braces_ == 0) brackets_ = 0;
}

std::optional<std::string> CarriedCode::text() const {
  const auto has = [this](std::string_view word) { return contains(text_, word); };
  if (is_unfit_ || string_depth_ > 0 || braces_ != 0 ||
      std::ranges::any_of(std::array{"currentfile", "exitserver", "startjob", "quit", "nulldevice"}, has))
    return std::nullopt;
  return text_;
}

}  // namespace winppd

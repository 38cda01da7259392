#include "parity/like/carried_code.hpp"

#include <fmt/core.h>

#include <array>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

bool needs_spelling(char c) { return c == '"' || is_8bit(c) || (is_control(c) && c != '\t'); }

}  // namespace

void CarriedCode::add_to_string(char c) {
  const bool starts_keyword = text_.ends_with('\n') && (c == '*' || c == '%');
  text_ +=
      needs_spelling(c) || starts_keyword
          ? fmt::format("{}{:03o}", scanner_.is_after_backslash() ? "" : "\\", static_cast<unsigned char>(c))
          : std::string(1, c);
}

void CarriedCode::add_line(std::string_view line) {
  if (!text_.empty()) text_ += '\n';
  // Neither a PPD's keyword nor a comment that gives a job its structure may start a line.
  if (!is_in_string() &&
      starts_with_one_of(line, {"*", "%!", "%%Begin", "%%End", "%%EOF", "%%Page", "%%Trailer"}))
    is_unfit_ = true;
  while (!line.empty()) {
    const bool is_code = scanner_.surroundings() == Surroundings::Code;
    const auto token = line.substr(0, is_code && starts_with_one_of(line, {"<<", ">>"}) ? 2 : 1);
    if (is_in_string()) {
      add_to_string(token.front());
    } else {
      text_ += token;
      is_unfit_ = is_unfit_ || needs_spelling(token.front()) || (is_code && line.starts_with("//"));
    }
    if (is_code && is_one_of(token, {"[", "<<"})) ++brackets_;
    if (is_code && is_one_of(token, {"]", ">>"})) --brackets_;
    scanner_.take(token);
    line.remove_prefix(token.size());
  }
  scanner_.take("\n");
  is_unfit_ = is_unfit_ || scanner_.surroundings() == Surroundings::Hex;
  if (text_.ends_with("cleartomark") && scanner_.open_procedures() == 0) brackets_ = 0;
}

// A syntax error comes while the guard is still being read, and so ends the job.
std::optional<std::string> CarriedCode::text() const {
  const auto has = [this](std::string_view word) { return contains(text_, word); };
  if (is_unfit_ || scanner_.is_broken() || !scanner_.is_complete() ||
      std::ranges::any_of(std::array{"currentfile", "exitserver", "startjob", "quit", "nulldevice"}, has))
    return std::nullopt;
  return text_;
}

}  // namespace winppd

#include "attrs/prepare/scanner.hpp"

#include <fmt/core.h>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/prepare/conditions.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/limits.hpp"

namespace winppd {
namespace {

bool is_line_end(char c) { return c == '\n' || c == '\r'; }
bool ends_keyword(char c) { return c == ':' || is_space(c); }
bool fits_keyword(char c) { return c != ':' && c != ' ' && c != '/' && !is_control(c); }
bool is_end_mark(std::string_view line) { return line.starts_with("*End") && trim_right(line) == "*End"; }

bool says_nothing(std::string_view text) {
  return text.empty() || text.starts_with("*%") || is_end_mark(text) || trim_right(text) == "*";
}

bool starts_like_statement(std::string_view line) {
  return line.size() > 1 && line[0] == '*' && (is_letter(line[1]) || line[1] == '%' || line[1] == '?');
}

// A whole statement, so that the next line is no part of it.
bool is_bulk_line(std::string_view line) {
  if (!line.starts_with('*')) return false;
  line.remove_prefix(1);
  if (is_localized(line)) return line.ends_with(": \"\"");
  return starts_with_one_of(line, {"UIConstraints: *", "NonUIConstraints: *"}) && !contains(line, "\"");
}

}  // namespace

Scanner::Scanner(Document& document, std::string_view text, const Entry& blank, bool index_bulk)
    : document_(document),
      text_(text),
      blank_(blank),
      has_cr_(text.find('\r') != npos),
      index_bulk_(index_bulk) {}

std::string_view Scanner::line_at(std::size_t start) const {
  const auto rest = text_.substr(start);
  if (!has_cr_) return rest.substr(0, rest.find('\n'));
  return {rest.begin(), std::ranges::find_if(rest, [](char c) { return is_line_end(c); })};
}

std::size_t Scanner::offset_of(std::string_view part) const {
  return static_cast<std::size_t>(part.data() - text_.data());
}

std::size_t Scanner::after(std::string_view line) const {
  const std::size_t end = offset_of(line) + line.size();
  return end + line_end_at(text_, end).size();
}

std::string_view Scanner::take_line() {
  const auto line = line_at(position_);
  position_ = after(line);
  ++lines_taken_;
  longest_line_ = std::max(longest_line_, line.size());
  return line;
}

std::optional<Entry> Scanner::next(bool skipping) {
  if (position_ == text_.size()) return std::nullopt;
  Entry entry = blank_;
  if (skipping) {
    entry.fate = Fate::Skipped;
    entry.cause = Cause::Condition;
  }
  const std::size_t start = position_;
  while (position_ < text_.size()) {
    longest_line_ = 0;
    const auto line = take_line();
    const auto text = trim_left(line);
    const bool indented = text.size() < line.size() && text.starts_with('*');
    const bool is_silent = says_nothing(text);
    if ((is_silent || (!index_bulk_ && is_bulk_line(text))) && !indented &&
        line.size() <= limits::kLibraryLine) {
      entry.lead = static_cast<std::uint32_t>(position_ - start);
      continue;
    }
    entry.line = lines_taken_;
    if (is_silent) {
      entry.value = trim_right(text);
    } else {
      read_statement(entry, text);
    }
    if (indented) document_.rewrite(entry, "indented", "the line is indented; read as if it were not");
    if (indented && is_live(entry)) entry.misreading = Misreading::Ignored;
    if (longest_line_ > limits::kLibraryLine) {
      document_.rewrite(
          entry, "long-line",
          fmt::format("a line of {} bytes is over CUPS's limit of {}", longest_line_, limits::kLibraryLine));
    }
    break;
  }
  entry.raw = text_.substr(start, position_ - start);
  return entry;
}

void Scanner::read_statement(Entry& entry, std::string_view line) {
  if (!line.starts_with('*')) {
    document_.drop(entry, "stray-line",
                   fmt::format("the line does not start with '*', and is ignored: {}",
                               abbreviate(trim_right(line), 40)));
    return;
  }
  line.remove_prefix(1);
  const auto* const first_invalid = std::ranges::find_if_not(line, [](char c) { return fits_keyword(c); });
  entry.keyword = {line.begin(),
                   std::find_if(first_invalid, line.end(), [](char c) { return ends_keyword(c); })};
  entry.kind = kind_of_keyword(entry.keyword);
  line.remove_prefix(entry.keyword.size());
  if (first_invalid != entry.keyword.end()) {
    document_.drop(entry, "bad-keyword",
                   fmt::format("*{} is no valid keyword; the entry is ignored", entry.keyword));
  }

  const auto colon = line.find(':');
  if (colon == npos) {
    read_without_colon(entry, trim(line));
    return;
  }
  read_option(entry, line.substr(0, colon));
  read_value(entry, trim(line.substr(colon + 1)));
  // Vendors disable a statement as "* Keyword: value", which leaves the keyword empty here and in CUPS.
  if (entry.keyword.empty()) {
    if (entry.fate == Fate::Rewritten) entry.fate = Fate::Dropped;
    entry.value = {};
  }
}

void Scanner::read_without_colon(Entry& entry, std::string_view rest) {
  const auto keyword = entry.keyword;
  if (is_condition(keyword)) {
    entry.value = rest;
  } else if (closes_feature(keyword) || opens_group(keyword) || closes_group(keyword) ||
             (keyword.starts_with("Default") && !rest.empty())) {
    entry.value = rest;
    document_.rewrite(entry, "missing-colon", fmt::format("*{} lacks its colon", keyword));
    if (keyword.starts_with("Default")) entry.misreading = Misreading::Ignored;
  } else if (!keyword.empty()) {
    document_.drop(entry, "stray-line", fmt::format("*{} has no colon, and is ignored", keyword));
  } else {
    document_.drop(entry, "stray-line", "the line is neither a statement nor a comment, and is ignored");
  }
}

void Scanner::read_option(Entry& entry, std::string_view text) {
  const auto slash = text.find('/');
  entry.option = trim(text.substr(0, slash));
  if (slash != npos) {
    entry.translation = text.substr(slash + 1);
  } else if (!text.empty() && is_space(text.back())) {
    document_.rewrite(entry, "space-before-colon",
                      fmt::format("a space stands before the colon of {}", name_of(key_of(entry))));
  }
  if (std::ranges::any_of(entry.option, [](char c) { return c == ' ' || is_control(c); })) {
    document_.drop(entry, "bad-keyword",
                   fmt::format("\"{}\" is no valid option keyword; the entry is ignored", entry.option));
  }
  if (std::ranges::any_of(entry.translation,
                          [](char c) { return c != '\t' && c != '\x7f' && is_control(c); })) {
    document_.correct(entry, Misreading::OtherValue, "control-character",
                      "the translation holds a control character, which CUPS refuses");
  }
}

void Scanner::read_value(Entry& entry, std::string_view text) {
  const auto quote = text.find('"');
  entry.value = text;
  if (quote == npos) return;
  if (quote == 0) {
    if (!read_pjl_with_quotes(entry, text)) read_quoted(entry, offset_of(text) + 1);
  } else if (const auto number = trim_right(text.substr(0, quote));
             key_of(entry) == Key{"JobPatchFile"} && is_digit(text.front()) &&
             number.find_first_not_of("0123456789") == number.size() - 1 && number.ends_with(':')) {
    entry.option = number.substr(0, number.size() - 1);
    document_.rewrite(
        entry, "bad-patch",
        fmt::format("*JobPatchFile has its number after the colon; read as {}", name_of(key_of(entry))));
    entry.misreading = Misreading::Ignored;
    read_quoted(entry, offset_of(text) + quote + 1);
  } else if (!entry.translation.empty() && trim_right(text.substr(0, quote)).ends_with(':')) {
    document_.rewrite(entry, "colon-in-translation", "a colon ends the translation early; write it as <3A>");
    entry.misreading = Misreading::OtherValue;
    read_quoted(entry, offset_of(text) + quote + 1);
  } else if (std::ranges::count(text, '"') % 2 == 1) {
    std::string value(text);
    value.erase(value.rfind('"'), 1);
    entry.value = document_.keep(std::move(value));
    entry.quoted = quote + 1 == text.size();
    entry.misreading = Misreading::OtherValue;
    document_.rewrite(entry, "unclosed-quote",
                      fmt::format("{} has a quote with no partner", name_of(key_of(entry))));
  }
}

// PJL has quotes of its own. CUPS's ppd_read() keeps those that come in pairs, with any backslash before
// them.
bool Scanner::read_pjl_with_quotes(Entry& entry, std::string_view text) {
  if (!contains(text.substr(0, text.find('"', 1)), "@PJL") || std::ranges::count(text, '"') < 3) return false;
  auto line = text;
  auto quotes = std::ranges::count(line, '"');
  while (quotes % 2 == 1 && after(line_at(offset_of(line))) < text_.size()) {
    line = line_at(after(line_at(offset_of(line))));
    if (starts_like_statement(line)) return false;
    quotes += std::ranges::count(line, '"');
  }
  line = trim_right(line);
  const auto tail = trim_left(text.substr(text.find('"', 1) + 1));
  if (quotes % 2 == 1 || !line.ends_with('"') || tail.starts_with("*%")) return false;
  const std::size_t start = offset_of(text) + 1;
  const std::size_t end = offset_of(line) + line.size() - 1;
  const auto code = replace_all(with_lf_line_ends(text_.substr(start, end - start)), "\\\"", "\"");
  entry.value = document_.keep(replace_all(code, "\"", "<22>"));
  entry.quoted = true;
  document_.correct(
      entry, Misreading::OtherValue, "quote-in-value",
      fmt::format("{} has quotes inside its value; write them as <22>", name_of(key_of(entry))));
  take_value_up_to(end);
  return true;
}

void Scanner::take_value_up_to(std::size_t end) {
  while (position_ <= end && position_ < text_.size()) take_line();
  if (text_.substr(position_).starts_with("*End") && is_end_mark(line_at(position_))) take_line();
}

void Scanner::read_quoted(Entry& entry, std::size_t start) {
  std::size_t end = text_.find('"', start);
  if (end != npos && closes_value(start, end)) {
    const auto tail = trim(line_at(end + 1));
    if (!tail.empty() && !tail.starts_with('/')) {
      document_.rewrite(entry, "trailing-text",
                        fmt::format("text after the closing quote is ignored: {}", abbreviate(tail, 40)));
    }
  } else {
    end = end_of_unclosed_value(start);
    entry.misreading = Misreading::RunsOn;
    document_.rewrite(entry, "unclosed-quote",
                      fmt::format("the quote that opens the value of {} is not closed; it "
                                  "is taken to end before the next statement",
                                  name_of(key_of(entry))));
  }
  entry.quoted = true;
  entry.value = text_.substr(start, end - start);
  if (has_cr_ && contains(entry.value, "\r")) entry.value = document_.keep(with_lf_line_ends(entry.value));

  take_value_up_to(end);
}

// When a closing quote is missing, the next quote is one that opens something in a later statement.
bool Scanner::closes_value(std::size_t start, std::size_t quote) const {
  if (quote < position_) return true;
  const std::size_t line_start = text_.find_last_of("\r\n", quote) + 1;
  const auto before = text_.substr(line_start, quote - line_start);
  if (line_start <= start || !starts_like_statement(before)) return true;
  return !trim_right(before).ends_with(':') && trim(line_at(quote + 1)).empty();
}

std::size_t Scanner::end_of_unclosed_value(std::size_t start) const {
  auto line = line_at(start);
  std::size_t end = start + line.size();
  while (after(line) < text_.size()) {
    line = line_at(after(line));
    if (starts_like_statement(line) || contains(line, "\"")) break;
    if (!trim(line).empty()) end = offset_of(line) + line.size();
  }
  return end;
}

}  // namespace winppd

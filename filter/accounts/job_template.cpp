#include "filter/accounts/job_template.hpp"

#include <fmt/core.h>

#include <charconv>
#include <utility>

#include "attrs/base/strings.hpp"
#include "filter/accounts/private_file.hpp"
#include "filter/stream/job_control.hpp"
#include "winppd/reading.hpp"

namespace winppd {
namespace {

using Syntax = TemplateSection::Syntax;

constexpr TemplateSection kOptionsSection{"options", Syntax::Options, nullptr};

// "[pjl]" or "[pjl if code]", but not PostScript's "[1 2]" or "[/Name]".
std::optional<std::string> section_name(std::string_view line) {
  if (!line.starts_with('[') || !line.ends_with(']')) return std::nullopt;
  const auto name = trim(line.substr(1, line.size() - 2));
  const auto parts = words(name);
  const bool is_word =
      std::ranges::all_of(first_word(name), [](char c) { return is_letter(c) || c == '-' || c == '_'; });
  const bool is_heading =
      is_word && (parts.size() == 1 || (parts.size() > 1 && lower_case(parts[1]) == "if"));
  return is_heading ? std::optional(lower_case(name)) : std::nullopt;
}

bool is_pjl_setting(std::string_view line) { return upper_case(line).starts_with("@PJL SET "); }

}  // namespace

JobTemplate::JobTemplate(std::string bytes, std::string file) : file_(std::move(file)) {
  const auto text = plain_text(std::move(bytes));
  if (trim(text).empty()) refuse("the file is empty; write the template, or remove the file");
  is_pjl_in_utf8_ = contains(replace_all(upper_case(text), " ", ""), "STRINGCODESET=UTF8");
  for (const auto raw : lines_of(text)) {
    ++line_;
    const bool is_in_string = code_.surroundings() == Surroundings::String;
    const auto line = is_in_string ? raw : trim(raw);
    if (!is_in_string && (line.empty() || line.starts_with('#'))) continue;
    if (const auto name = section_name(line)) {
      open_section(*name);
    } else {
      take_line(line);
    }
  }
  end_section();
}

void JobTemplate::refuse(std::string message) const {
  throw Error({"bad-template", file_, line_, std::move(message)});
}

void JobTemplate::open_section(std::string_view heading) {
  end_section();
  const auto name = take_word(heading);
  const bool has_condition = !take_word(heading).empty();
  condition_ = trim(heading);
  if (has_condition && (condition_.empty() || name == kOptionsSection.name))
    refuse("write a condition as [pjl if job-password]; the section [options] cannot have one");
  open_elements_ = 0;
  const auto* of_lines = std::ranges::find(kTemplateSections, name, &TemplateSection::name);
  section_ = of_lines != kTemplateSections.end() ? of_lines : &kOptionsSection;
  if (section_->name != name)
    refuse(
        "there is no such section; use [options], [pjl], [ticket], [header], [prolog], [setup], "
        "[setup-end] or [pjl-end]");
}

void JobTemplate::end_section() const {
  if (!code_.is_complete())
    throw Error(
        {"bad-template", file_, statement_line_, "a string or a procedure starts here and never ends"});
}

void JobTemplate::check_start(std::string_view line) const {
  if (section_ == nullptr) refuse("this line stands before the first section; put [pjl] or another above it");
  if (std::ranges::any_of(line, [](char c) { return is_control(c) && c != '\t'; }))
    refuse("the line has a control character; the filter writes the UEL and the line ends itself");
  if (section_->syntax == Syntax::Pjl && !line.starts_with("@PJL") && !line.starts_with("!R!"))
    refuse("a line of PJL starts with @PJL, in capitals");
  if (section_->syntax != Syntax::Pjl && is_pjl(line)) refuse("PJL belongs under [pjl]");
  if (is_pjl(line) && !language_entered(line).empty())
    refuse("remove this line; the filter writes ENTER LANGUAGE itself");
  if (section_->syntax == Syntax::Comments && !line.starts_with('%'))
    refuse("a header comment starts with %");
  const bool is_structure =
      starts_with_one_of(line, {"%!PS", "%%EOF", "%%Page:", "%%Trailer", "%%EndComments", "%%BeginProlog",
                                "%%EndProlog", "%%BeginSetup", "%%EndSetup", "%%BeginDocument", "%winppd"});
  if (is_structure) refuse("this comment would change the structure of the job; remove it");
}

// Reads a leading "digits:4-8:" or "digit:2/5:", and answers the rest.
std::string_view JobTemplate::take_digits(std::string_view inside, Placeholder& placeholder) const {
  if (!starts_with_one_of(inside, {"digits:", "digit:"})) return inside;
  const bool is_one = inside.starts_with("digit:");
  inside.remove_prefix(inside.find(':') + 1);
  const auto take_number = [&](char end) {
    std::size_t number = 0;
    const auto* stop = std::from_chars(inside.begin(), inside.end(), number).ptr;
    inside = {stop, inside.end()};
    if (number == 0 || !inside.starts_with(end))
      refuse(
          "write ${digits:4-8:job-password} for 4 to 8 digits, or ${digit:2/5:job-password} for the second "
          "of five");
    inside.remove_prefix(1);
    return number;
  };
  const auto first = take_number(is_one ? '/' : '-');
  placeholder.most_digits = take_number(':');
  if (first > placeholder.most_digits)
    refuse("the first number of the placeholder is larger than the second");
  placeholder.fewest_digits = is_one ? placeholder.most_digits : first;
  placeholder.only_digit = is_one ? first : 0;
  return inside;
}

Placeholder JobTemplate::placeholder_of(std::string_view inside, std::string_view before) const {
  const bool is_code = section_->syntax == Syntax::Code;
  Placeholder placeholder{.where = is_code ? code_.surroundings() : surroundings_in_wrapper(before),
                          .line = line_};
  placeholder.is_in_markup = placeholder.where != Surroundings::Hex &&
                             !(is_code && placeholder.where == Surroundings::Code) &&
                             (has_tag(before) || (open_elements_ > 0 && !is_pjl_setting(before)));
  if (placeholder.is_in_markup && !is_code) placeholder.where = Surroundings::Comment;
  placeholder.takes_utf8 = section_->syntax != Syntax::Pjl || is_pjl_in_utf8_ || placeholder.is_in_markup;
  if (section_->syntax == Syntax::Options) placeholder = {.where = Surroundings::Comment, .line = line_};
  if (code_.is_after_backslash())
    refuse("a backslash before ${ would change the first character of the value; double it");
  // A value must not get to say which command or comment a line is.
  const bool is_command = before.starts_with("@PJL") && words(std::string(before) + '.').size() < 3;
  const bool is_keyword = before.starts_with('%') && before.find_first_of(" \t:=<") == npos;
  if (is_command || is_keyword || (before.empty() && !is_code))
    refuse("a placeholder cannot start a line, or stand for the name of a PJL command");
  if (inside.starts_with("hex:")) placeholder.where = Surroundings::Hex;
  const auto names =
      replace_all(std::string(take_digits(without_prefix(inside, "hex:"), placeholder)), "|", "\n") + '\n';
  for (const auto name : lines_of(names)) {
    if (trim(name).empty() || name == "date:")
      refuse("a placeholder lacks a name; write ${code} or ${job-account-id|code}");
    placeholder.names.push_back(trim(name).starts_with("date:") ? std::string(trim(name))
                                                                : lower_case(trim(name)));
  }
  return placeholder;
}

// Answers the value.
std::string_view JobTemplate::take_option_name(std::string_view line) {
  const auto name = trim(line.substr(0, line.find('=')));
  auto value = contains(line, "=") ? trim(line.substr(line.find('=') + 1)) : "";
  if (value.size() > 1 && value.starts_with('"') && value.ends_with('"'))
    value = value.substr(1, value.size() - 2);
  if (value.empty() || words(name).size() != 1 || contains(name, "$"))
    refuse("write an option as NAME=${code}");
  if (std::ranges::any_of(options_,
                          [&](const OptionLine& one) { return equal_ignoring_case(one.name, name); }))
    refuse("an earlier line sets the same option");
  options_.push_back({std::string(without_prefix(name, "*")), line_});
  if (!contains(value, "${")) options_.back().fixed_value = value;
  return value;
}

void JobTemplate::take_line(std::string_view line) {
  check_start(line);
  if (code_.is_complete()) statement_line_ = line_;
  const bool is_option = section_->syntax == Syntax::Options;
  std::string before = is_option ? "option=" : "";
  if (is_option) line = take_option_name(line);
  const auto add = [&](std::string_view text) {
    stretches_.push_back({section_, std::string(text), std::nullopt, line_, condition_});
    before += text;
    if (section_->syntax == Syntax::Code) code_.take(text);
  };
  for (auto open = line.find("${"); open != npos; open = line.find("${")) {
    if (open > 0 && line[open - 1] == '$') {
      add(std::string(line.substr(0, open)) + '{');
      line.remove_prefix(open + 2);
      continue;
    }
    const auto close = line.find('}', open);
    if (close == npos) refuse("${ has no }");
    add(line.substr(0, open));
    stretches_.back().then = placeholder_of(line.substr(open + 2, close - open - 2), before);
    before += '0';
    line.remove_prefix(close + 1);
  }
  add(std::string(line) + (is_option ? "" : "\n"));
  open_elements_ = std::max(open_elements_ + nesting_of(before), 0);
  if (code_.is_broken()) refuse("the PostScript closes what it has not opened, or has a bad hex string");
  if (section_->syntax == Syntax::Pjl && std::ranges::count(before, '"') % 2 == 1 &&
      !contains(before, "COMMENT"))
    refuse("a double quote has no partner");
}

std::vector<Placeholder> JobTemplate::placeholders() const {
  std::vector<Placeholder> all;
  for (const auto& stretch : stretches_) {
    if (stretch.then) all.push_back(*stretch.then);
  }
  return all;
}

bool JobTemplate::has_lines() const {
  return std::ranges::any_of(stretches_,
                             [](const Stretch& stretch) { return stretch.section != &kOptionsSection; });
}

bool JobTemplate::uses(std::string_view name) const {
  return std::ranges::any_of(stretches_, [&](const Stretch& stretch) {
    return stretch.then && std::ranges::count(stretch.then->names, name) > 0;
  });
}

std::vector<std::string> JobTemplate::conditions() const {
  std::vector<std::string> names;
  for (const auto& stretch : stretches_) {
    if (!stretch.condition.empty() && std::ranges::count(names, stretch.condition) == 0)
      names.push_back(stretch.condition);
  }
  return names;
}

void JobTemplate::drop_sections_with(const std::string& condition) {
  std::erase_if(stretches_, [&](const Stretch& stretch) { return stretch.condition == condition; });
}

AddedLines JobTemplate::fill(const TextFor& text_for) const {
  AddedLines lines;
  for (const auto& [section, text, then, line, condition] : stretches_) {
    if (section != &kOptionsSection) (lines.*section->lines).append(text).append(then ? text_for(*then) : "");
  }
  return lines;
}

std::string JobTemplate::fill(const OptionLine& option, const TextFor& text_for) const {
  std::string value;
  for (const auto& [section, text, then, line, condition] : stretches_) {
    if (line == option.line) value.append(text).append(then ? text_for(*then) : "");
  }
  return value;
}

}  // namespace winppd

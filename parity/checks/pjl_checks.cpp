#include <algorithm>

#include "attrs/prepare/keywords.hpp"
#include "parity/checks/checks.hpp"

namespace winppd::checks {
namespace {

bool starts_a_line(std::string_view code) {
  return code.empty() || starts_with_one_of(trim_left(code), {"@", "\x1b", "!R!", "%"}) ||
         is_one_of(code.substr(0, 1), {"\r", "\n"});
}

bool ends_inside_command(std::string_view code) {
  return contains(code.substr(code.find_last_of("\r\n") + 1), "@PJL");
}

// A line break in the PPD that falls inside a command becomes a space.
std::string unwrapped(std::string_view value) {
  std::string text;
  for (const auto line : lines_of(value)) {
    const auto last_mark = text.find_last_not_of("0123456789abcdefABCDEF \n");
    const bool is_in_hex = last_mark != std::string::npos && text[last_mark] == '<';
    const bool continues =
        !is_in_hex && ends_inside_command(decode_hex(text)) && !starts_a_line(decode_hex(line));
    if (line.data() != value.data()) text += continues ? ' ' : '\n';
    text += continues ? trim_left(line) : line;
  }
  return value.ends_with('\n') ? text + '\n' : text;
}

// Some PPDs build one command from several options, such as a PIN from its digits.
bool is_continued(const Comparison& comparison, const LibraryPpd::Option* own) {
  return std::ranges::any_of(comparison.cups_options(), [&](const LibraryPpd::Option& other) {
    return &other != own && other.section == "JCLSetup" && (own == nullptr || other.order >= own->order) &&
           std::ranges::any_of(other.choices,
                               [](const auto& choice) { return !starts_a_line(decode_hex(choice.code)); });
  });
}

void check_entry(const Comparison& comparison, const Entry& entry, const LibraryPpd::Option* option,
                 Differences& differences) {
  const auto add = [&](const char* problem, const std::string& mended) {
    differences.push_back({name_of(key_of(entry)), &entry, "gets no whole PJL line from it either", problem,
                           Basis::Observed, set(entry.keyword, entry.option, mended, Quotes::With)});
  };
  const auto whole = unwrapped(entry.value);
  const bool lacks_end = ends_inside_command(decode_hex(whole)) && !is_continued(comparison, option) &&
                         (entry.keyword == "JCLToPSInterpreter" ||
                          starts_a_line(wrapper_text(comparison.windows, "JCLToPSInterpreter")));
  const auto* choice = comparison.cups_choice(key_of(entry));
  if (lacks_end) {
    add("runs it into the next line, as it has no line end", whole + "<0A>");
  } else if (whole != entry.value) {
    add("sends one command as several lines", whole);
  } else if (choice != nullptr && contains(choice->code, "\\\"") && !contains(entry.value, "\\<22>")) {
    add("sends a backslash before each quote", whole);
  }
}

}  // namespace

Differences jcl_syntax(Comparison& comparison) {
  Differences differences;
  for (const auto& entry : comparison.document().entries) {
    if (!entry.quoted || !is_live(entry) || entry.duplicate || !contains(entry.value, "@PJL")) continue;
    const auto* option = comparison.cups_option(
        entry.option == "True" ? without_prefix(entry.keyword, "Custom") : entry.keyword);
    if (option != nullptr ? option->section == "JCLSetup"
                          : is_one_of(entry.keyword, {"JCLBegin", "JCLToPSInterpreter"}))
      check_entry(comparison, entry, option, differences);
  }
  return differences;
}

}  // namespace winppd::checks

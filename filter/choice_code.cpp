#include "filter/choice_code.hpp"

#include <fmt/core.h>

#include <array>

#include "filter/accounts/vendor_option.hpp"

namespace winppd {
namespace {

// What Foomatic would fill in. Anything else that it would expand or run is refused.
constexpr auto kFoomaticValues = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"`date +%y%m%d%R | sed 's/://'`", "${date:%y%m%d%H%M}"},
    {"&year;/&month;/&date;", "${date:%Y/%m/%d}"},
    {"&hour;:&min;:&sec;", "${date:%H:%M:%S}"},
    {"&user;", "${user}"},
    {"&title;", "${title}"},
    {"&host;", "${host}"},
});

}  // namespace

std::optional<Choice> choice_called(const Model& ppd, std::string_view feature, std::string_view option) {
  if (const auto exact = ppd.find_choice(feature, option)) return exact;
  for (const auto& own : ppd.features()) {
    for (std::size_t i = 0; equal_ignoring_case(own.keyword, feature) && i < own.options.size(); ++i) {
      if (equal_ignoring_case(own.options[i].keyword, option)) return Choice{ppd.index_of(own), i};
    }
  }
  return std::nullopt;
}

std::vector<Choice> choices_in(const Model& ppd, std::string_view value) {
  std::vector<Choice> choices;
  for (auto word = take_word(value); !word.empty(); word = take_word(value)) {
    if (!word.starts_with('*')) continue;
    if (const auto choice = choice_called(ppd, word.substr(1), first_word(value))) choices.push_back(*choice);
  }
  return choices;
}

std::string code_sent_for(const Model& ppd, Choice choice) {
  const Key key = ppd.key(choice);
  auto code = foomatic_entry(ppd, "FoomaticRIPOptionSetting", fmt::format("{}={}", key.keyword, key.option));
  if (!code.empty() && contains(foomatic_entry(ppd, "FoomaticRIPOption", key.keyword), " JCL "))
    code.insert(0, "@PJL ");
  if (const Fact own = ppd.option(choice).code; code.empty() && own)
    code = ppd.document().is_jcl(*own.entry) ? decode_hex(own.entry->value) : std::string(own.value);
  if (!foomatic_entry(ppd, "FoomaticRIPOption", key.keyword).empty()) {
    code = replace_all(std::move(code), "\\n", "\n");
    for (const auto& [foomatics, ours] : kFoomaticValues)
      code = replace_all(std::move(code), foomatics, ours);
    if (code.find_first_of("`&\\") != npos)
      throw std::runtime_error(
          fmt::format("the code of {} runs a command that winppd does not know", key.keyword));
  }
  std::string lines;
  for (const auto text = with_lf_line_ends(code); const auto line : lines_of(text)) {
    if (!trim(line).empty() && !trim(line).starts_with('%')) lines.append(trim(line)) += '\n';
  }
  return lines;
}

}  // namespace winppd

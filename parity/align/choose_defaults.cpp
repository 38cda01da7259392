#include <fmt/core.h>

#include "attrs/library/job_options.hpp"
#include "attrs/model/selection.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/limits.hpp"
#include "parity/align/steps.hpp"
#include "parity/jobs/lp_options.hpp"

namespace winppd {
namespace {

std::string choices_text(const Model& ppd, std::string_view name) {
  for (const auto& option : ppd.reading().library().options()) {
    if (!equal_ignoring_case(option.keyword, name)) continue;
    std::vector<std::string_view> choices;
    for (const auto& choice : option.choices) {
      if (choice.keyword != "Custom") choices.push_back(choice.keyword);
    }
    return "choose one of " + join(choices, ", ");
  }
  return "`winppd show` lists the features, and `lpadmin -o` sets the queue's other attributes";
}

void check_custom_value(const Model& ppd, std::string_view name, std::string_view value) {
  // The library cuts a default at a slash, and at the length of a keyword.
  if (value.size() <= limits::kLibraryKeyword && std::ranges::none_of(value, is_control) &&
      value.find_first_of("\"/") == std::string_view::npos)
    return;
  ppd.document().refuse(
      {}, "bad-option",
      fmt::format(
          "a PPD cannot hold that value of {} as a default: it may have {} characters, and no quote or slash",
          name, limits::kLibraryKeyword));
}

// Never empty. The keys may point into `value`.
std::vector<Key> options_meant(const Model& ppd, std::string_view name, std::string_view value) {
  const auto text = job_option(name, value);
  std::vector<Key> keys;
  for (const auto& [feature, choice] : ppd.reading().library().marks_of(text)) {
    if (choice == "Custom" && is_custom_value(value)) {
      check_custom_value(ppd, name, value);
      return {{feature, value}};
    }
    keys.push_back({feature, original_name(choice)});
  }
  for (const auto choice : keys.empty() ? choices_for(ppd, text) : std::vector<Choice>()) {
    if (const Fact code = ppd.option(choice).code) keys.push_back(key_of(*code.entry));
  }
  std::erase_if(keys, [&](const Key& key) {
    return ppd.document().first(key) == nullptr || key.keyword == "CustomPageSize";
  });
  if (keys.empty())
    ppd.document().refuse(
        {}, "bad-option",
        fmt::format("-o {} selects no option of this PPD; {}", text, choices_text(ppd, name)));
  return keys;
}

}  // namespace

bool make_default(Round& round, const Key& option) {
  std::vector<std::string> keywords{"Default" + std::string(option.keyword)};
  if (is_one_of(option.keyword, {"PageSize", "PageRegion"}))
    keywords = {"DefaultPageSize", "DefaultPageRegion", "DefaultImageableArea", "DefaultPaperDimension"};
  const auto old_value = round.model.fact(keywords.front()).value;
  const bool is_new = (is_custom_value(old_value) ? old_value : name_in(old_value)) != option.option;
  for (const auto& keyword : keywords) {
    const Fact old = round.model.fact(keyword);
    if (is_new && (old || keyword == keywords.front()))
      round.edits.set({keyword}, std::string(option.option));
  }
  return is_new;
}

void choose_defaults(Round& round, const std::string& options) {
  const Model& ppd = round.model;
  std::map<std::string, std::string> chosen;
  for (const JobOptions parsed(options); const auto& option : parsed.all()) {
    std::string_view name = option.name;
    if (name.ends_with("-default")) name.remove_suffix(std::string_view("-default").size());
    for (const auto& key : options_meant(ppd, name, option.value))
      chosen[std::string(key.keyword == "PageRegion" ? "PageSize" : key.keyword)] = key.option;
  }
  for (const auto& [feature, option] : chosen) {
    if (make_default(round, {feature, option}))
      round.draft.note(ppd.fact("Default" + feature).entry, "option",
                       fmt::format("wrote *Default{}: {}", feature, option), Basis::Documented);
  }
}

}  // namespace winppd

#include <fmt/core.h>

#include "attrs/library/job_options.hpp"
#include "attrs/model/selection.hpp"
#include "attrs/prepare/keywords.hpp"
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

}  // namespace

bool make_default(Round& round, const Key& option) {
  std::vector<std::string> keywords{"Default" + std::string(option.keyword)};
  if (is_one_of(option.keyword, {"PageSize", "PageRegion"}))
    keywords = {"DefaultPageSize", "DefaultPageRegion", "DefaultImageableArea", "DefaultPaperDimension"};
  const bool is_new = name_in(round.model.fact(keywords.front()).value) != option.option;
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
    const auto text = job_option(name, option.value);
    std::vector<Key> keys;
    for (const auto& [feature, choice] : ppd.reading().library().marks_of(text))
      keys.push_back({feature, original_name(choice)});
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
    for (const auto& key : keys)
      chosen[std::string(key.keyword == "PageRegion" ? "PageSize" : key.keyword)] = key.option;
  }
  for (const auto& [feature, option] : chosen) {
    if (make_default(round, {feature, option}))
      round.draft.note(ppd.fact("Default" + feature).entry, "option",
                       fmt::format("wrote *Default{}: {}", feature, option), Basis::Documented);
  }
}

}  // namespace winppd

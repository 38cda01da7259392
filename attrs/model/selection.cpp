#include "attrs/model/selection.hpp"

#include "attrs/library/job_options.hpp"
#include "attrs/model/custom_values.hpp"
#include "attrs/prepare/keywords.hpp"

namespace winppd {
namespace {

void choose(const Model& ppd, std::string_view feature, std::string_view option,
            std::vector<Choice>& choices) {
  const auto exactly = [&](std::string_view feature_name, std::string_view option_name) {
    if (const auto choice = ppd.find_choice(feature_name, option_name)) choices.push_back(*choice);
  };
  // The library marks no resolution that stands outside *OpenUI.
  if (is_resolution(feature) || is_one_of(lower_case(feature), {"resolution", "printer-resolution"})) {
    exactly("Resolution", option);
    exactly("JCLResolution", option);
    exactly("SetResolution", option);
  } else if (feature == "PageSize" || feature == "PageRegion") {
    exactly("PageSize", option);
  } else if (feature == "CustomPageSize" && option == "True") {
    exactly("PageSize", feature);
  } else if (feature == "ManualFeed" && option == "True") {
    exactly("InputSlot", feature);
  } else if (!is_only_listed(feature)) {
    exactly(feature, option);
  }
}

}  // namespace

std::vector<Choice> choices_for(const Model& ppd, const std::string& job_options) {
  std::vector<Choice> choices;
  const JobOptions parsed(job_options);
  if (parsed.all().empty()) return choices;
  // Names that only Windows knows, such as InputSlot=ManualFeed, or that are too long for the library.
  for (const auto& option : parsed.all()) choose(ppd, option.name, option.value, choices);
  const Reading& reading = ppd.reading();
  for (const auto& [option, choice] : reading.library().marks_of(job_options)) {
    if (choice != "Custom") {
      choose(ppd, reading.original_name(option), reading.original_name(choice), choices);
    } else if (option == "PageSize" || option == "PageRegion") {
      choose(ppd, "CustomPageSize", "True", choices);
    }
  }
  return choices;
}

Choices choices_of_job(const Model& ppd, const std::string& job_options) {
  Choices choices = ppd.defaults();
  if (const auto size = ppd.find_choice("PageSize", "CustomPageSize");
      size && has_custom_default(ppd, "PageSize"))
    choices[size->feature] = size->option;
  for (const auto& choice : choices_for(ppd, job_options)) choices[choice.feature] = choice.option;
  return choices;
}

Item selected_item(const Model& ppd, const Choices& choices, std::string_view keyword) {
  const Feature* feature = ppd.find(keyword);
  const auto option = feature != nullptr ? choices[ppd.index_of(*feature)] : kNoOption;
  return {ppd, feature, option != kNoOption ? &feature->options[option] : nullptr};
}

std::vector<Item> select_options(const Model& ppd, const std::string& job_options) {
  const Choices choices = choices_of_job(ppd, job_options);
  std::vector<Item> items;
  for (const auto& feature : ppd.features()) {
    const Item item = selected_item(ppd, choices, feature.keyword);
    if (item.option != nullptr) items.push_back(item);
  }
  return items;
}

}  // namespace winppd

#include "queue/preview/typed_options.hpp"

#include <fmt/core.h>

#include "attrs/library/job_options.hpp"
#include "attrs/model/selection.hpp"
#include "filter/laptop_menus.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/options/cups_options.hpp"

namespace winppd {
namespace {

std::string cups_options_among(std::vector<std::string> typed) {
  std::erase_if(typed, [](const std::string& option) { return option.starts_with('%'); });
  return join(typed, " ");
}

// The pair that gives Windows the size that CUPS is asked for as Custom.WxH.
std::optional<SelectedOption> custom_size_pair(const Dialog& dialog, const JobOptions& options) {
  auto name = dialog.ppd().fact("DefaultPageSize").value;
  for (const auto* key : {"media", "PageRegion", "PageSize"}) name = options.find(key).value_or(name);
  const auto start = lower_case(name).find("custom.");
  if (start == std::string::npos) return std::nullopt;
  const auto rest = name.substr(start + std::string_view("custom.").size());
  const pwg_media_t* size = pwgMediaForPPD(("Custom." + std::string(rest.substr(0, rest.find(',')))).c_str());
  if (size == nullptr) return std::nullopt;
  const auto points = [](int hundredths_of_mm) { return (hundredths_of_mm * 72LL + 1270) / 2540; };
  // CUPS sends the width first, across the feed.
  return SelectedOption{"%CustomPageSize",
                        fmt::format("{} {} 0 0 {}", points(size->width), points(size->length),
                                    size->width <= size->length ? "ShortEdge" : "LongEdge")};
}

// Adds the pairs that some CUPS options mean.
void read_cups_options(const Model& ppd, const std::string& typed, std::vector<SelectedOption>& pairs,
                       List& notes) {
  const auto fresh = windows_choices(ppd, {});
  for (const JobOptions options(typed); const auto& option : options.all()) {
    const auto text = job_option(option.name, option.value);
    auto choices = choices_for(ppd, text);
    const auto asked = windows_choices(ppd, {text});
    for (std::size_t feature = 0; feature < asked.size(); ++feature) {
      if (asked[feature] != fresh[feature]) choices.push_back({feature, asked[feature]});
    }
    for (const auto& choice : choices)
      pairs.push_back({std::string(ppd.key(choice).keyword), std::string(ppd.key(choice).option)});
    if (choices.empty() && selects_nothing(ppd, option.name, option.value))
      notes.push_back(fmt::format("{} selects no option of this PPD, and is ignored.", text));
  }
}

std::string why_ignored(const Dialog& dialog, const SelectedOption& pair) {
  const DriverFeature* feature = find_driver_feature(pair.feature);
  if (feature == nullptr) return "there is no such driver feature; `winppd show` lists them";
  if (!dialog.has(*feature)) return "it is not available with this printer and these settings";
  if (feature->kind == DriverFeature::Kind::Number) return fmt::format("it takes 0 to {}", feature->most);
  const auto options = dialog.options(pair.feature);
  return options ? "here it takes " + join(*options, ", ") : "the printer does not support that value";
}

}  // namespace

TypedOptions::TypedOptions(const Model& ppd, Choices start, const std::vector<std::string>& typed)
    : dialog(ppd, std::move(start), cups_options_among(typed)), for_cups(cups_options_among(typed)) {
  std::vector<SelectedOption> pairs;
  if (const auto size = custom_size_pair(dialog, JobOptions(for_cups)))
    pairs = {{"PageSize", "CustomPageSize"}, *size};
  if (typed.empty() && pairs.empty()) return;
  std::vector<const DriverFeature*> named;
  for (const auto& text : typed) {
    if (!text.starts_with('%')) {
      read_cups_options(ppd, text, pairs, notes);
      continue;
    }
    std::string_view option = text;
    const auto feature = take_until(option, "=");
    const SelectedOption pair{std::string(feature), std::string(option)};
    Dialog so_far = dialog;
    so_far.set_options(pairs, OnConflict::Keep);
    if (!so_far.accepts(pair)) {
      notes.push_back(fmt::format("{} is ignored, as Windows would: {}.", text, why_ignored(so_far, pair)));
      continue;
    }
    pairs.push_back(pair);
    if (std::ranges::count(named, find_driver_feature(pair.feature)) == 0)
      named.push_back(find_driver_feature(pair.feature));
  }
  dialog.set_options(pairs, OnConflict::Keep);
  for (const DriverFeature* feature : named) {
    const auto& option = dialog.driver_option(feature->keyword);
    const auto cups = cups_option_for(*feature, option);
    translations.push_back({fmt::format("{}={}", feature->keyword, option), cups});
    if (cups) for_cups += ' ' + *cups;
  }
}

std::vector<std::string> with_menus_translated(const Model& ppd, const std::vector<std::string>& typed) {
  std::vector<std::string> translated;
  for (const auto& text : typed) {
    if (text.starts_with('%') || choices_for_menus(ppd, text).empty()) {
      translated.push_back(text);
      continue;
    }
    for (const JobOptions options(text); const auto& option : options.all()) {
      if (auto one = job_option(option.name, option.value); choices_for_menus(ppd, one).empty())
        translated.push_back(std::move(one));
    }
  }
  for (const Choice choice : choices_for_menus(ppd, cups_options_among(typed)))
    translated.push_back(job_option(ppd.key(choice).keyword, ppd.key(choice).option));
  return translated;
}

}  // namespace winppd

#include "attrs/model/feature_list.hpp"

#include <unordered_set>

#include "attrs/library/library_text.hpp"
#include "attrs/prepare/keywords.hpp"

namespace winppd {
namespace {

std::string_view keyword_of(const Entry& start) {
  return opens_feature(start.keyword) ? feature_of(start) : start.keyword;
}

void keep_first_of_each(std::vector<Option>& options) {
  std::ranges::sort(options, {}, [](const Option& option) { return option.code.entry; });
  std::unordered_set<std::string_view> seen;
  std::erase_if(options, [&](const Option& option) { return !seen.insert(option.keyword).second; });
}

void choose_default(const Model& model, Feature& feature) {
  Fact named = model.fact(std::string("Default").append(feature.keyword));
  if (is_resolution(feature.keyword)) {
    for (const auto* keyword : {"DefaultResolution", "DefaultSetResolution", "DefaultJCLResolution"}) {
      if (!named) named = model.fact(keyword);
    }
  }
  if (const Option* option = feature.find(name_in(named.value))) {
    feature.default_index = static_cast<std::size_t>(option - feature.options.data());
    feature.default_entry = named.entry;
  }
}

}  // namespace

void FeatureList::add(const LibraryPpd::Option& part) {
  const Entry* start = tagged_entry(document_, part.text);
  if (start == nullptr) return;
  const auto keyword = keyword_of(*start);
  auto& [feature, earliest] = features_[is_resolution(keyword) ? "Resolution" : keyword];

  const Entry* header = opens_feature(start->keyword) ? start : nullptr;
  if (earliest == nullptr || (header != nullptr && (feature.header == nullptr || header < feature.header))) {
    feature.header = header;
    feature.type = part.type;
    feature.installable = part.group == "InstallableOptions" ? document_.at(start->installable) : nullptr;
  }
  if (earliest == nullptr || start < earliest) earliest = start;
  for (const auto& choice : part.choices) {
    const Entry* entry = tagged_entry(document_, choice.text);
    // The library also adds a choice for each *Custom entry.
    if (entry == nullptr || entry->keyword != keyword) continue;
    feature.options.push_back({entry->option, {entry, whole_value(*entry, choice.code)}, entry});
    earliest = std::min(earliest, entry);
  }
  feature.keyword = keyword_of(*earliest) == "SetResolution" ? "Resolution" : keyword_of(*earliest);
}

Feature& FeatureList::find_or_create(std::string_view keyword, const Entry* start) {
  return features_.try_emplace(keyword, Placed{{.keyword = keyword, .type = "PickOne"}, start})
      .first->second.feature;
}

void FeatureList::convert_manual_feed() {
  const auto found = features_.find("ManualFeed");
  if (found == features_.end() || found->second.feature.find("True") == nullptr) return;
  const Placed manual = std::move(found->second);
  features_.erase(found);
  auto& slots = find_or_create("InputSlot", manual.start);
  if (slots.find("ManualFeed") == nullptr) {
    slots.options.push_back({"ManualFeed", manual.feature.find("True")->code, manual.feature.header});
  }
}

void FeatureList::convert_custom_page_size(const Fact& custom) {
  if (!custom) return;
  auto& sizes = find_or_create("PageSize", custom.entry);
  if (sizes.find("CustomPageSize") == nullptr)
    sizes.options.push_back({"CustomPageSize", custom, custom.entry});
}

std::vector<Feature> FeatureList::finish(const Model& model) && {
  for (auto& [keyword, placed] : features_) keep_first_of_each(placed.feature.options);
  convert_manual_feed();
  convert_custom_page_size(model.fact("CustomPageSize", "True"));

  std::vector<Placed> ordered;
  for (auto& [keyword, placed] : features_) {
    // A leading % would pass for a driver feature.
    if (!placed.feature.options.empty() && !keyword.starts_with('%')) ordered.push_back(std::move(placed));
  }
  std::ranges::sort(ordered, {}, &Placed::start);

  std::vector<Feature> features;
  for (auto& [feature, start] : ordered) {
    if (feature.keyword == "InputSlot") feature.options.insert(feature.options.begin(), {kFormTrayOption});
    choose_default(model, feature);
    features.push_back(std::move(feature));
  }
  return features;
}

}  // namespace winppd

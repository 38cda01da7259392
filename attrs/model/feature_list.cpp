#include "attrs/model/feature_list.hpp"

#include "attrs/prepare/keywords.hpp"

namespace winppd {
namespace {

std::string_view keyword_of(const Entry& start) {
  return opens_feature(start.keyword) ? feature_of(start) : start.keyword;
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

struct Placed {
  Feature feature;
  const Entry* start = nullptr;  ///< Its first entry, which gives the file order.
};
using Features = std::unordered_map<std::string_view, Placed>;

// A feature is named after its first entry, and described by its first *OpenUI or else its first option.
Features gather(const Model& model) {
  const Document& document = model.document();
  std::unordered_map<std::string_view, const Entry*> headers;
  for (const auto& entry : document.entries) {
    if (opens_feature(entry.keyword) && is_live(entry)) headers.try_emplace(feature_of(entry), &entry);
  }
  auto options = model.reading().options();
  std::ranges::sort(options);
  options.erase(std::unique(options.begin(), options.end()), options.end());
  Features features;
  for (const Entry* option : options) {
    auto& [feature, start] = features[merged_name(option->keyword)];
    const Entry* header = headers[option->keyword];
    if (start == nullptr || (header != nullptr && (feature.header == nullptr || header < feature.header))) {
      feature.header = header;
      feature.type = option->keyword == "UseHWMargins" ? "Boolean" : "PickOne";
      if (header != nullptr) feature.type = model.reading().fact(*header).value;
      feature.installable = document.at((header != nullptr ? header : option)->installable);
    }
    start = std::min({start != nullptr ? start : option, header != nullptr ? header : option, option});
    feature.keyword = keyword_of(*start) == "SetResolution" ? "Resolution" : keyword_of(*start);
    const bool may_repeat = option->duplicate || is_resolution(option->keyword);
    if (!may_repeat || feature.find(option->option) == nullptr)
      feature.options.push_back({option->option, model.reading().fact(*option), option});
  }
  return features;
}

void add_option(Features& features, std::string_view keyword, const Entry* start, const Option& option) {
  auto& feature = features.try_emplace(keyword, Placed{{.keyword = keyword, .type = "PickOne"}, start})
                      .first->second.feature;
  if (feature.find(option.keyword) == nullptr) feature.options.push_back(option);
}

}  // namespace

std::vector<Feature> list_features(const Model& model) {
  Features gathered = gather(model);
  if (const auto found = gathered.find("ManualFeed");
      found != gathered.end() && found->second.feature.find("True") != nullptr) {
    const auto [manual, start] = std::move(gathered.extract(found).mapped());
    add_option(gathered, "InputSlot", start, {"ManualFeed", manual.find("True")->code, manual.header});
  }
  if (const Fact custom = model.fact("CustomPageSize", "True"))
    add_option(gathered, "PageSize", custom.entry, {"CustomPageSize", custom, custom.entry});

  std::vector<Placed> ordered;
  for (auto& [keyword, placed] : gathered) {
    // A leading % would pass for a driver feature.
    if (!keyword.starts_with('%')) ordered.push_back(std::move(placed));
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

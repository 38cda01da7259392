#include "attrs/model/constraints.hpp"

#include "attrs/model/model.hpp"
#include "attrs/prepare/keywords.hpp"

namespace winppd {
namespace {

struct Side {
  const Feature* feature = nullptr;
  std::vector<std::size_t> options;
};

template <typename Test>
Side options_where(const Feature* feature, const Test& test) {
  Side side{feature};
  for (std::size_t i = 0; feature != nullptr && i < feature->options.size(); ++i) {
    if (test(feature->options[i].keyword)) side.options.push_back(i);
  }
  return side;
}

// A side with no option means every option that is on. The converted features go by their new names.
Side resolve(const Model& ppd, std::string_view keyword, std::string_view option) {
  if (is_only_listed(keyword)) return {};
  if (is_one_of(keyword, {"ManualFeed", "CustomPageSize"}) && ppd.find(keyword) == nullptr) {
    if (!is_one_of(option, {"", "True", "False"})) return {};
    return options_where(ppd.find(keyword == "ManualFeed" ? "InputSlot" : "PageSize"),
                         [&](std::string_view name) {
                           return (name == keyword) == (option != "False") && name != kFormTrayOption;
                         });
  }
  const Feature* feature = ppd.find(keyword == "PageRegion" ? "PageSize" : merged_name(keyword));
  if (feature == nullptr && is_resolution(keyword)) feature = ppd.find("JCLResolution");
  return options_where(feature, [&](std::string_view name) {
    return option.empty() ? !is_one_of(name, {"None", "False", kFormTrayOption}) : name == option;
  });
}

}  // namespace

bool names_an_option(const Model& ppd, const Key& side) {
  return !resolve(ppd, side.keyword, side.option).options.empty();
}

Constraints::Constraints(const Model& ppd) : ppd_(ppd), rules_(ppd.features().size()) {
  const Reading& reading = ppd.reading();
  std::unordered_map<Key, std::pair<const Feature*, std::size_t>, KeyHash> known;
  const auto side = [&](const LibraryPpd::Pair& pair) {
    const auto [found, is_new] = known.try_emplace({pair.option, pair.choice});
    if (is_new) {
      auto resolved = resolve(ppd, reading.original_name(pair.option), reading.original_name(pair.choice));
      found->second = {resolved.options.empty() ? nullptr : resolved.feature, sets_.size()};
      sets_.push_back(std::move(resolved.options));
    }
    return found->second;
  };
  for (const auto& [first, second] : reading.library().constraints()) {
    const auto [a, set_a] = side(first);
    const auto [b, set_b] = side(second);
    if (a == nullptr || b == nullptr || a == b) continue;
    rules_[ppd.index_of(*a)].push_back({set_a, ppd.index_of(*b), set_b});
    rules_[ppd.index_of(*b)].push_back({set_b, ppd.index_of(*a), set_a});
  }
}

bool Constraints::holds(std::size_t set, std::size_t option) const {
  const auto& options = sets_[set];
  return options.size() == 1 ? options.front() == option : std::ranges::binary_search(options, option);
}

std::vector<Choice> Constraints::reasons(const Choices& selected, Choice wanted) const {
  if (const Feature& feature = ppd_.features()[wanted.feature]; feature.keyword == "PageRegion") {
    const auto size = ppd_.find_choice("PageSize", feature.options[wanted.option].keyword);
    return size ? reasons(selected, *size) : std::vector<Choice>();
  }
  std::vector<Choice> found;
  for (const auto& rule : rules_[wanted.feature]) {
    if (holds(rule.own, wanted.option) && holds(rule.other, selected[rule.other_feature]))
      found.push_back({rule.other_feature, selected[rule.other_feature]});
  }
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::vector<bool> Constraints::constrained(const Choices& selected, std::size_t feature,
                                           const std::vector<bool>* among) const {
  const auto& options = ppd_.features()[feature].options;
  std::vector<bool> found(options.size());
  const Feature* sizes = ppd_.features()[feature].keyword == "PageRegion" ? ppd_.find("PageSize") : nullptr;
  if (sizes != nullptr) {
    const auto of_sizes = constrained(selected, ppd_.index_of(*sizes), among);
    for (std::size_t i = 0; i < options.size(); ++i) {
      const auto size = ppd_.find_choice("PageSize", options[i].keyword);
      found[i] = size && of_sizes[size->option];
    }
  }
  for (const auto& rule : rules_[feature]) {
    if (!holds(rule.other, selected[rule.other_feature]) ||
        (among != nullptr && !(*among)[rule.other_feature]))
      continue;
    for (const auto option : sets_[rule.own]) found[option] = true;
  }
  return found;
}

std::vector<std::pair<Choice, Choice>> Constraints::conflicts(const Choices& selected) const {
  std::vector<std::pair<Choice, Choice>> found;
  for (std::size_t feature = 0; feature < rules_.size(); ++feature) {
    if (rules_[feature].empty()) continue;
    const Choice own{feature, selected[feature]};
    for (const auto& other : reasons(selected, own)) {
      if (own < other) found.emplace_back(own, other);
    }
  }
  return found;
}

}  // namespace winppd

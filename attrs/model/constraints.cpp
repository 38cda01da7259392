#include "attrs/model/constraints.hpp"

#include "attrs/model/model.hpp"
#include "attrs/model/resolve_conflicts.hpp"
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

// The last option called None or False.
std::string_view off_option(const Feature& feature) {
  std::string_view off;
  for (const auto& option : feature.options) {
    if (is_one_of(option.keyword, {"None", "False"})) off = option.keyword;
  }
  return off;
}

// A side with no option means every option but the one that is off.
Side resolve(const Model& ppd, std::string_view keyword, std::string_view option) {
  if (keyword == "ManualFeed" && is_one_of(option, {"False", "None"})) {
    return options_where(ppd.find("InputSlot"), [](std::string_view tray) {
      return !is_one_of(tray, {"ManualFeed", kFormTrayOption});
    });
  }
  const Key key = as_windows_names({keyword, option});
  const Feature* feature = ppd.find(key.keyword);
  const auto off = feature != nullptr && key.option.empty() ? off_option(*feature) : "";
  return options_where(
      feature, [&](std::string_view name) { return key.option.empty() ? name != off : name == key.option; });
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
    if (a == nullptr || b == nullptr) continue;
    if (!a->is_installable || b->is_installable)
      rules_[ppd.index_of(*a)].push_back({set_a, ppd.index_of(*b), set_b});
    if (!b->is_installable || a->is_installable)
      rules_[ppd.index_of(*b)].push_back({set_b, ppd.index_of(*a), set_a});
  }
}

bool Constraints::holds(std::size_t set, std::size_t option) const {
  const auto& options = sets_[set];
  return options.size() == 1 ? options.front() == option : std::ranges::binary_search(options, option);
}

std::vector<Choice> Constraints::reasons(const Choices& selected, Choice wanted) const {
  std::vector<Choice> found;
  for (const auto& rule : rules_[wanted.feature]) {
    if (holds(rule.own, wanted.option) && holds(rule.other, selected[rule.other_feature]))
      found.push_back({rule.other_feature, selected[rule.other_feature]});
  }
  std::ranges::sort(found, {}, [&](Choice reason) {
    return std::pair(rank_of(ppd_.features()[reason.feature]), reason.feature);
  });
  found.erase(std::unique(found.begin(), found.end()), found.end());
  return found;
}

std::vector<bool> Constraints::constrained(const Choices& selected, std::size_t feature) const {
  std::vector<bool> found(ppd_.features()[feature].options.size());
  for (const auto& rule : rules_[feature]) {
    if (!holds(rule.other, selected[rule.other_feature])) continue;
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

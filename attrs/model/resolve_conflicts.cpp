#include "attrs/model/resolve_conflicts.hpp"

#include <tuple>

namespace winppd {
namespace {

// Repairs one conflict at a time, and never changes a feature twice on one path. It misses no solution: that
// has another option for one side of each conflict, and each is tried.
class Search {
 public:
  Search(const Model& ppd, const Choices& choices, const Choices& before)
      : ppd_(ppd), start_(choices), before_(before) {}

  [[nodiscard]] bool gave_up() const { return steps_ > kMostSteps; }

  std::optional<Choices> run(const std::vector<bool>& fixed) {
    Choices choices = start_;
    if (!repair(choices, fixed, 0)) return std::nullopt;
    return choices;
  }

 private:
  static constexpr std::size_t kMostSteps = 50'000;
  static constexpr std::size_t kMostChanges = 1'000;

  // The feature's other options that no fixed feature forbids, best first.
  std::vector<Choice> moves(const Choices& choices, const std::vector<bool>& fixed, std::size_t feature) {
    std::vector<Choice> found;
    if (fixed[feature]) return found;
    ++steps_;
    const auto forbidden = ppd_.constraints().constrained(choices, feature, &fixed);
    const auto constrained = ppd_.constraints().constrained(choices, feature);
    for (std::size_t option = 0; option < forbidden.size(); ++option) {
      if (!forbidden[option] && option != choices[feature]) found.push_back({feature, option});
    }
    std::ranges::stable_sort(found, {}, [&](Choice move) {
      return std::tuple(constrained[move.option], move.option != before_[feature],
                        move.option != ppd_.features()[feature].default_index);
    });
    return found;
  }

  bool repair(Choices& choices, std::vector<bool> fixed, std::size_t changes) {
    const auto conflicts = ppd_.constraints().conflicts(choices);
    if (conflicts.empty()) return true;
    if (changes == kMostChanges) steps_ = kMostSteps + 1;
    // The conflict with the fewest ways out goes first, which finds a dead end at once.
    std::optional<std::vector<Choice>> fewest;
    for (const auto& [first, second] : conflicts) {
      if (gave_up()) return false;
      // Of two features the later gives way, so the page size usually stays.
      auto ways = moves(choices, fixed, second.feature);
      const auto others = moves(choices, fixed, first.feature);
      ways.insert(ppd_.key(second).keyword == "PageSize" ? ways.begin() : ways.end(), others.begin(),
                  others.end());
      if (!fewest || ways.size() < fewest->size()) fewest = std::move(ways);
    }
    for (const auto& move : fewest.value_or(std::vector<Choice>())) {
      // Once all of one side's options have failed, that side stays as it is.
      fixed[move.feature] = true;
      choices[move.feature] = move.option;
      if (repair(choices, fixed, changes + 1)) return true;
      choices[move.feature] = start_[move.feature];
    }
    return false;
  }

  const Model& ppd_;
  const Choices& start_;
  const Choices& before_;
  std::size_t steps_ = 0;
};

}  // namespace

std::optional<Choices> resolve_conflicts(const Model& ppd, const Choices& choices, const Choices& before,
                                         const std::vector<std::size_t>& just_set) {
  std::vector<std::size_t> precious(just_set.rbegin(), just_set.rend());
  for (const auto& feature : ppd.features()) {
    if (feature.installable != nullptr) precious.push_back(ppd.index_of(feature));
  }
  std::ranges::stable_sort(
      precious, {}, [&](std::size_t feature) { return ppd.features()[feature].installable == nullptr; });

  Search search(ppd, choices, before);
  std::vector<bool> fixed(choices.size());
  for (const auto feature : precious) fixed[feature] = true;
  if (auto found = search.run(fixed)) return found;

  // Some must give way. Each in turn is kept if a way remains.
  fixed.assign(choices.size(), false);
  auto best = search.run(fixed);
  for (const auto feature : precious) {
    if (!best || search.gave_up()) break;
    fixed[feature] = true;
    if ((*best)[feature] == choices[feature]) continue;
    auto found = search.run(fixed);
    fixed[feature] = found.has_value();
    if (found) best = std::move(found);
  }
  return search.gave_up() ? std::nullopt : best;
}

}  // namespace winppd

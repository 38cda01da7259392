#include "parity/options/installed.hpp"

namespace winppd {

Installed::Installed(const Model& ppd) : ppd_(ppd) {
  for (const auto& entry : ppd.document().entries) {
    if (entry.keyword != "cupsUIConstraints" || !is_live(entry)) continue;
    std::vector<Choice> sides;
    bool is_whole = true;
    for (auto rest = entry.value; is_whole && !trim(rest).empty();) {
      const Feature* feature = ppd.find(without_prefix(take_word(rest), "*"));
      const auto name = first_word(rest).starts_with('*') ? "" : take_word(rest);
      const auto choice = feature != nullptr ? ppd.find_choice(feature->keyword, name) : std::nullopt;
      is_whole = feature != nullptr && (choice || name.empty());
      if (is_whole) sides.push_back(choice.value_or(Choice{ppd.index_of(*feature), kNoOption}));
    }
    if (is_whole && sides.size() > 1) cups_rules_.push_back(std::move(sides));
  }
}

bool Installed::holds(Choice side, std::size_t option) const {
  if (option == kNoOption || side.option != kNoOption) return option != kNoOption && side.option == option;
  return !is_one_of(lower_case(ppd_.option({side.feature, option}).keyword), {"none", "off", "false"});
}

std::vector<Choice> Installed::against(const Choices& selected, Choice wanted) const {
  auto reasons = ppd_.constraints().reasons(selected, wanted);
  for (const auto& sides : cups_rules_) {
    const auto is_met = [&](Choice side) {
      return holds(side, side.feature == wanted.feature ? wanted.option : selected[side.feature]);
    };
    if (std::ranges::count(sides, wanted.feature, &Choice::feature) == 0 ||
        !std::ranges::all_of(sides, is_met))
      continue;
    // Where a job's own choice takes part, changing that is the way out, and no unit is missing.
    const auto is_of_job = [&](Choice side) {
      return side.feature != wanted.feature && !ppd_.features()[side.feature].is_installable;
    };
    const bool has_way_out = std::ranges::any_of(sides, is_of_job);
    for (const Choice side : sides) {
      const Choice reason{side.feature, selected[side.feature]};
      if (side.feature != wanted.feature && is_of_job(side) == has_way_out &&
          std::ranges::count(reasons, reason) == 0)
        reasons.push_back(reason);
    }
  }
  return reasons;
}

std::vector<Choice> Installed::units_against(const Choices& selected, Choice wanted) const {
  auto reasons = against(selected, wanted);
  std::erase_if(reasons, [&](Choice reason) { return !ppd_.features()[reason.feature].is_installable; });
  return reasons;
}

}  // namespace winppd

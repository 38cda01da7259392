#include "attrs/model/resolve_conflicts.hpp"

#include <algorithm>
#include <array>

#include "attrs/base/selection_sort.hpp"
#include "attrs/prepare/keywords.hpp"

namespace winppd {
namespace {

std::vector<std::size_t> features_by_rank(const Model& ppd, Sheet sheet) {
  std::vector<std::pair<std::ptrdiff_t, std::size_t>> ranked;
  for (const auto& feature : ppd.features()) {
    if (sheet == Sheet::Document || feature.is_installable == (sheet == Sheet::Printer))
      ranked.emplace_back(rank_of(feature), ppd.index_of(feature));
  }
  selection_sort(ranked, [](const auto& item) { return item.first; });
  std::vector<std::size_t> features(ranked.size());
  std::ranges::transform(ranked, features.begin(), [](const auto& item) { return item.second; });
  return features;
}

}  // namespace

std::ptrdiff_t rank_of(const Feature& feature) {
  constexpr auto kFirst = std::to_array<std::string_view>({"PageSize", "PageRegion", "InputSlot", "Duplex"});
  if (feature.is_installable) return feature.keyword == "InstalledMemory" ? -2 : -1;
  const bool ranks_as_duplex = is_one_of(feature.keyword, {"LeadingEdge", "UseHWMargins"});
  const auto* found = std::ranges::find(kFirst, ranks_as_duplex ? "Duplex" : feature.keyword);
  return found - kFirst.begin() + (needs_no_block(feature.keyword) ? 0 : 1);
}

bool resolve_conflicts(const Model& ppd, Choices& choices, Sheet sheet) {
  if (ppd.constraints().conflicts(choices).empty()) return false;
  Choices settled(choices.size(), kNoOption);
  bool changed = false;
  for (const auto feature : features_by_rank(ppd, sheet)) {
    auto& option = choices[feature];
    if (option == kNoOption) continue;
    if (const auto forbidden = ppd.constraints().constrained(settled, feature); forbidden[option]) {
      const auto free = std::find(forbidden.begin(), forbidden.end(), false);
      option = ppd.features()[feature].default_index;
      if (forbidden[option])
        option = free == forbidden.end() ? kNoOption : static_cast<std::size_t>(free - forbidden.begin());
      changed = true;
    }
    settled[feature] = option;
  }
  return changed;
}

}  // namespace winppd

#include "parity/options/standard_options.hpp"

#include <set>

namespace winppd {
namespace {

struct Row {
  std::string_view
      feature;  ///< Part of the Print Schema's keyword, which comes for a job and for a document.
  std::string_view option, name, value;
};

constexpr auto kRows = std::to_array<Row>({
    {"Duplex", "OneSided", "sides", "one-sided"},
    {"Duplex", "TwoSidedLongEdge", "sides", "two-sided-long-edge"},
    {"Duplex", "TwoSidedShortEdge", "sides", "two-sided-short-edge"},
    {"Collate", "Collated", "collate", "true"},
    {"Collate", "Uncollated", "collate", "false"},
    {"OutputColor", "Color", "print-color-mode", "color"},
    {"OutputColor", "Grayscale", "print-color-mode", "monochrome"},
    {"OutputColor", "Monochrome", "print-color-mode", "monochrome"},
    {"HolePunch", "LeftEdge", "finishings", "5"},
    {"Staple", "SaddleStitch", "finishings", "8"},
    {"Staple", "StapleTopLeft", "finishings", "20"},
    {"Staple", "StapleBottomLeft", "finishings", "21"},
    {"Staple", "StapleTopRight", "finishings", "22"},
    {"Staple", "StapleBottomRight", "finishings", "23"},
    {"Staple", "StapleDualLeft", "finishings", "28"},
    {"Staple", "StapleDualTop", "finishings", "29"},
    {"Staple", "StapleDualRight", "finishings", "30"},
    {"Staple", "StapleDualBottom", "finishings", "31"},
    {"Bind", "Fold", "finishings", "10"},
    {"Bind", "Booklet", "finishings", "13"},
    {"Bind", "BindLeft", "finishings", "50"},
    {"Bind", "BindTop", "finishings", "51"},
    {"Bind", "BindRight", "finishings", "52"},
    {"Bind", "BindBottom", "finishings", "53"},
});

}  // namespace

// Microsoft: a feature is mapped before its options, the first mapping counts, and standard features have
// none.
std::vector<StandardOption> standard_options(const Model& ppd) {
  std::vector<StandardOption> found;
  if (!ppd.fact("MSPrintSchemaKeywordMap")) return found;
  std::unordered_map<std::string_view, std::string_view> features;
  std::set<Choice> mapped;
  std::set<std::string_view> taken;
  for (const auto& fact : ppd.all_facts("MSPrintSchemaKeywordMap")) {
    const auto star = std::min(fact.value.find('*'), fact.value.size());
    const auto schema = words(fact.value.substr(0, star));
    const auto own = words(without_prefix(fact.value.substr(star), "*"));
    if (own.empty() || own.size() != schema.size() ||
        is_one_of(own[0],
                  {"Collate", "Duplex", "InputSlot", "OutputBin", "PageSize", "Resolution", "MediaType"}))
      continue;
    if (own.size() == 1) features.try_emplace(own[0], schema[0]);
    const auto choice = own.size() == 2 && features.contains(own[0]) && features[own[0]] == schema[0]
                            ? ppd.find_choice(own[0], own[1])
                            : std::nullopt;
    if (!choice || !mapped.insert(*choice).second) continue;
    for (const auto& row : kRows) {
      if (contains(schema[0], row.feature) && schema[1] == row.option && taken.insert(row.value).second)
        found.push_back({row.name, row.value, *choice, fact.entry});
    }
  }
  return found;
}

}  // namespace winppd

#include <fmt/core.h>

#include "attrs/prepare/keywords.hpp"
#include "parity/align/steps.hpp"

namespace winppd {
namespace {

using Names = std::vector<std::string_view>;

// The one name that `word` misses only by case or quotes. Else the word.
std::string_view as_meant(std::string_view word, const Names& names) {
  if (std::ranges::count(names, word) > 0) return word;
  auto bare = word;
  const auto is_quote = [](char c) { return c == '\'' || c == '"' || c == '`' || is_8bit(c); };
  while (!bare.empty() && is_quote(bare.front())) bare.remove_prefix(1);
  while (!bare.empty() && is_quote(bare.back())) bare.remove_suffix(1);
  const auto fits = [&](std::string_view name) { return equal_ignoring_case(name, bare); };
  return std::ranges::count_if(names, fits) == 1 ? *std::ranges::find_if(names, fits) : word;
}

class Speller {
 public:
  explicit Speller(Round& round) : round_(round) {
    for (const auto& entry : round.model.document().entries) {
      if (is_live(entry) && round.model.document().is_option(entry))
        options_[entry.keyword].push_back(entry.option);
    }
    for (const auto& [feature, options] : options_) {
      features_.push_back(feature);
      keywords_.push_back(round.draft.editor.keep("Default" + std::string(feature)));
    }
  }

  void check(const Entry& original) {
    const Entry* current = round_.draft.editor.current(original);
    if (current == nullptr || current->keyword != original.keyword || is_bulk(original) ||
        options_.contains(original.keyword))
      return;
    Entry entry = *current;
    const auto keyword = as_meant(entry.keyword, keywords_);
    if (round_.model.document().first({keyword, entry.option}) == nullptr) entry.keyword = keyword;
    const auto option =
        entry.option.empty() ? entry.option : as_meant(entry.option, options_for(entry.keyword));
    if (round_.model.document().first({entry.keyword, option}) == nullptr) entry.option = option;
    if (const auto word = name_in(entry.value), meant = as_meant(word, values_for(entry.keyword));
        meant != word && (entry.keyword.starts_with("Default") || !parse_boolean(word))) {
      entry.value = meant;
      entry.quoted = false;
    }
    if (const auto order = is_order(entry.keyword) ? parse_order(entry) : std::nullopt)
      entry.value = order_as_meant(entry, *order);
    if (key_of(entry) == key_of(*current) && entry.value == current->value) return;
    const auto change = fmt::format("{}: {} as {}: {}", name_of(key_of(original)), original.value,
                                    name_of(key_of(entry)), entry.value);
    round_.draft.editor.replace(original, entry);
    round_.draft.note(&original, "spelling", "wrote " + change);
    round_.warn(
        &original, "spelling",
        fmt::format(
            "the value differs in letter case or quotes, which Windows may not accept; it was read as {}",
            change));
  }

 private:
  [[nodiscard]] Names options_of(std::string_view feature) const {
    const auto found = options_.find(feature);
    return found != options_.end() ? found->second : Names();
  }

  [[nodiscard]] Names options_for(std::string_view keyword) const {
    if (keyword == "ImageableArea" || keyword == "PaperDimension") return options_of("PageSize");
    if (keyword == "PageStackOrder") return options_of("OutputBin");
    if (keyword != "RequiresPageRegion") return {};
    auto trays = options_of("InputSlot");
    trays.emplace_back("All");
    return trays;
  }

  [[nodiscard]] Names values_for(std::string_view keyword) const {
    if (keyword.starts_with("Default") && options_.contains(without_prefix(keyword, "Default")))
      return options_of(without_prefix(keyword, "Default"));
    if (keyword == "DefaultOutputOrder" || keyword == "PageStackOrder") return {"Normal", "Reverse"};
    if (keyword == "LandscapeOrientation") return {"Plus90", "Minus90", "Any"};
    if (is_one_of(keyword, {"ColorDevice", "RequiresPageRegion", "PrintPSErrors"})) return {"True", "False"};
    return {};
  }

  std::string_view order_as_meant(const Entry& entry, const Order& order) {
    auto parts = words(entry.value);
    const auto section =
        as_meant(parts[1], {"ExitServer", "Prolog", "DocumentSetup", "PageSetup", "JCLSetup", "AnySetup"});
    auto feature = as_meant(order.target.keyword, features_);
    if (round_.model.order(feature, order.target.option) != nullptr) feature = order.target.keyword;
    if (section == parts[1] && feature == order.target.keyword) return entry.value;
    return round_.draft.editor.keep(
        fmt::format("{} {} {}", parts[0], section, name_of({feature, order.target.option})));
  }

  Round& round_;
  std::map<std::string_view, Names> options_;
  Names features_;
  Names keywords_{"ColorDevice",
                  "DefaultOutputOrder",
                  "ImageableArea",
                  "JCLBegin",
                  "JCLEnd",
                  "JCLToPSInterpreter",
                  "LandscapeOrientation",
                  "LanguageLevel",
                  "PageStackOrder",
                  "PaperDimension",
                  "PrintPSErrors",
                  "RequiresPageRegion",
                  "SuggestedJobTimeout",
                  "SuggestedWaitTimeout"};
};

}  // namespace

void respell(Round& round) {
  Speller speller(round);
  for (const auto& entry : round.model.document().entries) speller.check(entry);
}

}  // namespace winppd

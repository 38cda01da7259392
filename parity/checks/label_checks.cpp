#include <fmt/core.h>

#include <unordered_set>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/keywords.hpp"
#include "parity/checks/checks.hpp"

namespace winppd::checks {
namespace {

enum class Reason { Encoding, Other };

// The names that differ: because of their character set, or for any other reason.
Differences compare_names(const Comparison& comparison, Reason reason) {
  Differences differences;
  const auto compare = [&](const Item& item, const Entry* label, std::string_view cups) {
    if (label != nullptr && label->translation == cups && is_ascii(cups) && !cups.empty()) return;
    Value name = value_of(item, "DisplayName");
    auto& windows = std::get<Unicode>(name.data).utf8;
    if (windows == cups) return;
    const bool garbled = !is_ascii(windows) && !(cups.size() > 70 && windows.starts_with(cups));
    if (garbled != (reason == Reason::Encoding)) return;
    differences.push_back(
        {name_of({item.feature->keyword, item.option != nullptr ? item.option->keyword : ""}), label,
         std::move(windows), std::string(cups), observed_if(garbled || name.origin == Origin::Assumed)});
  };
  for (const auto& feature : comparison.windows.features()) {
    if (const auto* option = comparison.cups_option(feature))
      compare({comparison.windows, &feature}, feature.label != nullptr ? feature.label : feature.header,
              option->text);
    for (const auto& option : feature.options) {
      if (!option.code || option.label != option.code.entry) continue;
      if (const auto* choice = comparison.cups_choice(key_of(*option.label))) {
        compare({comparison.windows, &feature, &option}, option.label, choice->text);
      }
    }
  }
  return differences;
}

void compare_options(const Comparison& comparison, const Feature& feature, const LibraryPpd::Option& cups,
                     Differences& differences) {
  std::unordered_set<std::string_view> shared;
  for (const auto& option : feature.options) {
    if (!option.code) continue;  // It does nothing, or is the automatic tray.
    const bool custom_size = option.code.entry->keyword == "CustomPageSize";
    const auto* choice =
        comparison.cups_choice(custom_size ? key_of(*option.code.entry) : Key{cups.keyword, option.keyword});
    if (choice != nullptr) shared.insert(choice->keyword);
    if (choice != nullptr && (custom_size || choice->keyword == option.keyword)) continue;
    differences.push_back(
        {name_of({feature.keyword, option.keyword}), option.code.entry, "an option",
         choice != nullptr ? fmt::format("renamed {}", choice->keyword) : "absent",
         observed_if(!comparison.document().is_option(*option.code.entry) && !custom_size)});
  }
  for (const auto& choice : cups.choices) {
    if (shared.contains(choice.keyword) || (choice.keyword == "Custom" && cups.keyword == "PageRegion"))
      continue;
    differences.push_back(
        {name_of({cups.keyword, choice.keyword}), feature.header, "absent", "an option", Basis::Observed});
  }
}

}  // namespace

Differences nickname(Comparison& comparison) {
  const auto windows = data_of<Unicode>({comparison.windows}, "NickName").utf8;
  const auto cups = comparison.cups.fields().nickname;
  if (windows == cups) return {};
  const Entry* entry = comparison.windows.fact("ShortNickName").entry;
  return {{"*NickName", entry != nullptr ? entry : comparison.windows.fact("NickName").entry, windows,
           std::string(cups), observed_if(entry == nullptr)}};
}

Differences product(Comparison& comparison) {
  const auto windows = data_of<Binary>({comparison.windows}, "Product").bytes;
  const auto cups = comparison.cups.fields().product;
  if (windows == cups) return {};
  return {{"*Product", comparison.windows.fact("Product").entry, windows, std::string(cups)}};
}

Differences display_name(Comparison& comparison) { return compare_names(comparison, Reason::Other); }

Differences encoding(Comparison& comparison) { return compare_names(comparison, Reason::Encoding); }

Differences feature_list(Comparison& comparison) {
  Differences differences;
  for (const auto& feature : comparison.windows.features()) {
    if (const auto* option = comparison.cups_option(feature.keyword)) {
      compare_options(comparison, feature, *option, differences);
    } else {
      differences.push_back({name_of({feature.keyword}), feature.start, "a feature", "absent",
                             observed_if(!is_only_listed(feature.keyword))});
    }
  }
  for (const auto& option : comparison.cups_options()) {
    if (option.choices.empty() || comparison.windows.find(option.keyword) != nullptr) continue;
    differences.push_back({name_of({option.keyword}),
                           comparison.document().first({"OpenUI", name_of({option.keyword})}), "absent",
                           "a feature", Basis::Observed});
  }
  return differences;
}

}  // namespace winppd::checks

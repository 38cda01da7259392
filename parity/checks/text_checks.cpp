#include <fmt/core.h>

#include "attrs/prepare/conditions.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/misreading.hpp"
#include "parity/checks/checks.hpp"

namespace winppd::checks {
namespace {

bool same_value(const Entry& a, const Entry& b) {
  if (a.keyword.starts_with("Default")) return name_in(a.value) == name_in(b.value);
  if (a.keyword == "LandscapeOrientation" || a.keyword == "ColorDevice")
    return first_word(a.value) == first_word(b.value);
  return std::ranges::equal(words(a.value), words(b.value), [](std::string_view x, std::string_view y) {
    const auto first = Decimal::parse(x);
    const auto second = Decimal::parse(y);
    return first && second ? first->approximate() == second->approximate() : x == y;
  });
}

bool cups_takes_the_later(const Comparison& comparison, const Entry& later) {
  if (!later.keyword.starts_with("Default") || later.keyword == "DefaultColorSpace") return true;
  const auto* option = comparison.cups_option(without_prefix(later.keyword, "Default"));
  return option != nullptr && option->keyword != "PageRegion" &&
         original_name(option->default_choice) == name_in(later.value);
}

std::string_view as_written(const Entry& entry) {
  const auto statement = entry.raw.substr(entry.lead);
  auto value = trim(statement.substr(statement.find(':') + 1));
  if (!value.starts_with('"')) return value;
  value.remove_prefix(1);
  return value.substr(0, value.find('"'));
}

}  // namespace

Differences cups_refuses(Comparison& comparison) {
  const auto& refusal = comparison.cups.refusal();
  if (!refusal) return {};
  const Entry* place = nullptr;
  for (const auto& entry : comparison.document().entries) {
    if (entry.file == 0 && entry.line > 0 && (place == nullptr || entry.line <= refusal->line))
      place = &entry;
  }
  return {{"the file", place, "reads it", "refuses it: " + refusal->reason, Basis::Observed}};
}

Differences include(Comparison& comparison) {
  const auto& document = comparison.document();
  Differences differences;
  const Entry* directive = nullptr;
  for (const auto& entry : document.entries) {
    if (entry.file == 0) {
      directive = entry.cause == Cause::Include ? &entry : nullptr;
    } else if (directive != nullptr && is_live(entry) && !(entry.duplicate && has_one_value(entry.keyword))) {
      differences.push_back({fmt::format("*Include \"{}\"", directive->value), directive, "reads the file",
                             "ignores the line", Basis::Observed});
      directive = nullptr;
    }
  }
  return differences;
}

Differences ifdef(Comparison& comparison) {
  Differences differences;
  for (const auto& entry : comparison.document().entries) {
    if (entry.fate != Fate::Skipped || entry.file != 0 || entry.keyword.empty()) continue;
    if (is_condition(entry.keyword) || entry.keyword == "Include") continue;
    const Entry* taken = comparison.document().first(key_of(entry));
    if (taken != nullptr && same_value(*taken, entry)) continue;
    const bool replaced = taken != nullptr && (has_one_value(entry.keyword) || !entry.option.empty());
    differences.push_back({name_of(key_of(entry)), &entry,
                           replaced ? std::string(taken->value) : "meant to be skipped",
                           fmt::format("also reads {}", entry.value), Basis::Assumed});
  }
  return differences;
}

Differences number_format(Comparison& comparison) {
  Differences differences;
  for (const auto& entry : comparison.document().entries) {
    if (entry.cause != Cause::Number || entry.file != 0 || !is_live(entry)) continue;
    // The others are whole numbers, which lose only a fraction that Windows drops too.
    if (!is_order(entry.keyword) && !entry.keyword.starts_with("ParamCustom") &&
        !is_one_of(entry.keyword,
                   {"ImageableArea", "PaperDimension", "HWMargins", "MaxMediaWidth", "MaxMediaHeight"})) {
      continue;
    }
    differences.push_back({name_of(key_of(entry)), &entry, std::string(entry.value),
                           fmt::format("{}, up to the first comma", as_written(entry)), Basis::Observed});
  }
  return differences;
}

Differences windows_misreads(Comparison& comparison) {
  Differences differences;
  for (const auto& entry : comparison.document().entries) {
    if (entry.misreading == Misreading::None) continue;
    differences.push_back({name_of(key_of(entry)), &entry, std::string(misreading_text(entry.misreading)),
                           "not compared; winppd gives what was meant", Basis::Observed});
  }
  if (!comparison.cups.refusal())
    std::ranges::move(ignored_stacking(comparison), std::back_inserter(differences));
  return differences;
}

Differences duplicate_entry(Comparison& comparison) {
  const auto& document = comparison.document();
  std::unordered_map<Key, const Entry*, KeyHash> lasts;
  for (const auto& entry : document.entries) {
    if (entry.duplicate && entry.file == 0 && last_counts_in_cups(entry.keyword))
      lasts[key_of(entry)] = &entry;
  }
  Differences differences;
  for (const auto& [key, last] : lasts) {
    const Entry* first = document.first(key);
    if (same_value(*first, *last) || !cups_takes_the_later(comparison, *last)) continue;
    differences.push_back(
        {name_of(key), last, std::string(first->value), std::string(last->value), Basis::Observed});
  }
  std::ranges::sort(differences, {}, &Difference::entry);
  return differences;
}

}  // namespace winppd::checks

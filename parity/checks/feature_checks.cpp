#include <fmt/core.h>

#include <cmath>

#include "attrs/model/custom_values.hpp"
#include "attrs/prepare/keywords.hpp"
#include "parity/checks/checks.hpp"

namespace winppd::checks {
namespace {

// The option that the library marks by default, under its Windows name. Empty for none.
std::string_view cups_default(const LibraryPpd::Option& option) {
  const auto marked = std::ranges::find_if(option.choices, [&](const LibraryPpd::Choice& choice) {
    return equal_ignoring_case(choice.keyword, option.default_choice);
  });
  if (marked == option.choices.end()) return {};
  return original_name(marked->keyword);
}

void compare_manual_feed(const Comparison& comparison, Differences& differences) {
  const auto* manual = comparison.cups_option("ManualFeed");
  const Feature* slots = comparison.windows.find("InputSlot");
  if (manual == nullptr || slots == nullptr || comparison.windows.find("ManualFeed") != nullptr) return;
  const Option& chosen = slots->default_option();
  const bool windows = chosen.code && chosen.code.entry->keyword == "ManualFeed";
  if (windows == (cups_default(*manual) == "True") || (!windows && chosen.keyword == "ManualFeed")) return;
  differences.push_back({"*DefaultManualFeed", comparison.windows.fact("DefaultManualFeed").entry,
                         fmt::format("tray {}", chosen.keyword), windows ? "no manual feed" : "manual feed",
                         Basis::Observed, set("DefaultManualFeed", "", true_or_false(windows))});
}

}  // namespace

Differences default_option(Comparison& comparison) {
  Differences differences;
  for (const auto& feature : comparison.windows.features()) {
    const auto* option = comparison.cups_option(feature);
    // Neither system starts a job from PageRegion's default: it follows the page size.
    // Nor can a default help where the library makes no choices of a feature's options.
    if (option == nullptr || feature.keyword == "PageRegion" || option->choices.empty()) continue;
    const Option& chosen = feature.default_option();
    if (feature.type == "PickMany" && feature.default_entry == nullptr) continue;  // Neither picks any.
    if (has_custom_default(comparison.windows, feature.keyword) ||
        stray_default(comparison.windows, feature) != nullptr)
      continue;
    // An option with no entry of its own is nothing to copy.
    if (!chosen.code && chosen.keyword != kFormTrayOption) continue;
    const auto cups = cups_default(*option);
    const bool has_no_choice =
        !chosen.code || (chosen.code.entry->keyword == "ManualFeed" && feature.keyword == "InputSlot");
    if (cups == chosen.keyword || (has_no_choice && cups.empty())) continue;

    const auto keyword = std::string("Default").append(option->keyword);
    const Entry* entry = comparison.windows.fact(keyword).entry;
    const Cure cure = chosen.keyword == "CustomPageSize"
                          ? Cure{}
                          : set(keyword, "", chosen.code ? chosen.keyword : "Unknown");
    differences.push_back({name_of({keyword}), entry != nullptr ? entry : feature.header,
                           std::string(chosen.keyword), cups.empty() ? "none" : std::string(cups),
                           Basis::Observed, cure});
  }
  compare_manual_feed(comparison, differences);
  return differences;
}

Differences order_dependency(Comparison& comparison) {
  const auto& document = comparison.document();
  Differences differences;
  for (const auto& option : comparison.cups_options()) {
    const Entry* header = document.first({"OpenUI", name_of({option.keyword})});
    if (header == nullptr) header = document.first({"JCLOpenUI", name_of({option.keyword})});
    const Feature* feature = comparison.windows.find(option.keyword);
    if (header == nullptr || feature == nullptr || feature->header != header ||
        comparison.cups_option(option.keyword) != &option)
      continue;

    // A feature that has no order of its own is the business of unordered-feature.
    const Order* order = comparison.windows.order(option.keyword);
    if (order == nullptr) continue;
    if (std::abs(static_cast<float>(order->value.approximate()) - option.order) < 1 &&
        order->section == option.section)
      continue;
    differences.push_back({name_of({option.keyword}),
                           order->entry,
                           fmt::format("{} {}", order->number(), order->section),
                           fmt::format("{} {}", option.order, option.section),
                           Basis::Observed,
                           {Cure::Kind::PlaceOrder, std::string(option.keyword)}});
  }
  return differences;
}

Differences section_order(Comparison& comparison) {
  const auto orders_in = [&](std::string_view section) {
    std::vector<const Order*> orders;
    for (const auto& option : comparison.cups_options()) {
      const Order* order = comparison.windows.order(option.keyword);
      const auto has_code = [](const LibraryPpd::Choice& choice) { return !trim(choice.code).empty(); };
      if (order != nullptr && order->section == section && option.section == section &&
          std::ranges::any_of(option.choices, has_code))
        orders.push_back(order);
    }
    return orders;
  };
  const auto number = [](const Order* order) { return order->number(); };
  Differences differences;
  for (const auto& slot : comparison.slots()) {
    const auto* option = slot.option == nullptr ? comparison.cups_option(*slot.feature) : nullptr;
    if (option != nullptr && slot.section == "PageSetup" && option->section == "AnySetup" &&
        has_code(*slot.feature))
      differences.push_back(
          {name_of({option->keyword}), slot.order != nullptr ? slot.order->entry : slot.feature->header,
           "on each page, after the PageSetup code", "once, before the pages", Basis::Observed});
  }
  const auto anywhere = orders_in("AnySetup");
  if (anywhere.empty()) return differences;
  const Order* first = std::ranges::min(anywhere, {}, number);
  const auto other = name_of(first->target);
  for (const Order* order : orders_in("DocumentSetup")) {
    if (number(order) > number(first))
      differences.push_back(
          {name_of(order->target), order->entry, "after " + other, "before " + other, Basis::Observed});
  }
  return differences;
}

Differences invocation(Comparison& comparison) {
  Differences differences;
  for (const auto& feature : comparison.windows.features()) {
    for (const auto& option : feature.options) {
      const auto* choice = option.code ? comparison.cups_choice(key_of(*option.code.entry)) : nullptr;
      if (choice == nullptr || choice->code == option.code.value) continue;
      // Whether hex is decoded follows from the section, which another check compares. A C string ends at
      // NUL.
      const auto decoded = decode_hex(option.code.value);
      if (choice->code == decoded.substr(0, decoded.find('\0'))) continue;
      const Entry& entry = *option.code.entry;
      differences.push_back({name_of(key_of(entry)), &entry, Model::invocation(option.code),
                             std::string(choice->code), Basis::Observed, restate(entry)});
    }
  }
  return differences;
}

}  // namespace winppd::checks

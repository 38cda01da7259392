#include <fmt/core.h>

#include <cmath>

#include "attrs/prepare/keywords.hpp"
#include "parity/checks/checks.hpp"

namespace winppd::checks {
namespace {

// The option that the library marks by default, under its Windows name. Empty for none.
std::string_view cups_default(const LibraryPpd::Option& option) {
  const bool custom = lower_case(option.default_choice).starts_with("custom.");
  const auto marked = std::ranges::find_if(option.choices, [&](const LibraryPpd::Choice& choice) {
    return equal_ignoring_case(choice.keyword, custom ? "Custom" : option.default_choice);
  });
  if (marked == option.choices.end()) return {};
  if (marked->keyword == "Custom") return option.keyword == "PageSize" ? "CustomPageSize" : "a custom value";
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
                         Basis::Assumed, set("DefaultManualFeed", "", true_or_false(windows))});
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
                           Basis::Assumed, cure});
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
    if (std::trunc(static_cast<float>(order->value.approximate())) == std::trunc(option.order) &&
        order->section == option.section)
      continue;
    const bool is_contested = std::ranges::any_of(document.entries, [&](const Entry& entry) {
      const auto other = is_order(entry.keyword) && is_live(entry) && &entry != order->entry
                             ? parse_order(entry)
                             : std::nullopt;
      return other && other->target == order->target;
    });
    differences.push_back(
        {name_of({option.keyword}),
         order->entry,
         fmt::format("{} {}", order->value.truncated(), order->section),
         fmt::format("{} {}", option.order, option.section),
         assumed_if(is_contested || !order->section_is_known || order->entry->fate != Fate::Kept),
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
  const auto number = [](const Order* order) { return order->value.truncated(); };
  const auto anywhere = orders_in("AnySetup");
  if (anywhere.empty()) return {};
  const Order* first = std::ranges::min(anywhere, {}, number);
  const auto other = name_of(first->target);

  Differences differences;
  for (const Order* order : orders_in("DocumentSetup")) {
    if (number(order) > number(first))
      differences.push_back(
          {name_of(order->target), order->entry, "after " + other, "before " + other, Basis::Assumed});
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
      differences.push_back({name_of(key_of(entry)), &entry, comparison.windows.invocation(option.code),
                             std::string(choice->code), Basis::Assumed, restate(entry)});
    }
  }
  return differences;
}

}  // namespace winppd::checks

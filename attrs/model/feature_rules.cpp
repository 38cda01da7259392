#include "attrs/base/unicode.hpp"
#include "attrs/model/rules.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/language.hpp"

namespace winppd::rules {
namespace {

Value from_entry_or(const Item& item, const Entry* entry, Data data, Origin origin) {
  return entry != nullptr ? from_entry(item, *entry, std::move(data)) : Value{std::move(data), origin};
}

}  // namespace

Value display_name(const Item& item, std::string_view /*name*/) {
  const Entry* label = item.option != nullptr ? item.option->label : item.feature->header;
  if (label != nullptr && !label->translation.empty()) {
    return from_entry(item, *label, Unicode{decode_label(item.ppd.document(), *label)});
  }
  const auto keyword = item.option != nullptr ? item.option->keyword : item.feature->keyword;
  return {Unicode{keyword == kFormTrayOption ? "Automatically Select" : guess_utf8(keyword)},
          Origin::Assumed};
}

Value default_option(const Item& item, std::string_view /*name*/) {
  return from_entry_or(item, item.feature->default_entry, std::string(item.feature->default_option().keyword),
                       Origin::Assumed);
}

Value ui_type(const Item& item, std::string_view /*name*/) {
  return from_entry_or(item, item.feature->header, std::string(item.feature->type), Origin::Assumed);
}

Value group_type(const Item& item, std::string_view /*name*/) {
  const Entry* group = item.feature->installable;
  return from_entry_or(item, group, std::string(group != nullptr ? "InstallableOptions" : ""),
                       Origin::Default);
}

const Order* order_of(const Item& item) {
  return item.option != nullptr ? item.ppd.order(*item.feature, *item.option)
                                : item.ppd.order(item.feature->keyword);
}

Value order_value(const Item& item, std::string_view /*name*/) {
  const Order& order = *order_of(item);
  return from_entry(item, *order.entry, clamp_to<std::int32_t>(order.value.truncated()));
}

Value order_section(const Item& item, std::string_view /*name*/) {
  const Order& order = *order_of(item);
  return from_entry_or(item, order.section_is_known ? order.entry : nullptr, std::string(order.section),
                       Origin::Assumed);
}

Value invocation(const Item& item, std::string_view /*name*/) {
  return from_entry_or(item, item.option->code.entry, Binary{item.ppd.invocation(item.option->code)},
                       Origin::Assumed);
}

Value requires_page_region(const Item& item, std::string_view name) {
  Fact fact = item.ppd.fact(name, item.option->keyword);
  if (!fact) fact = item.ppd.fact(name, "All");
  const auto required = parse_boolean(fact.value);
  return required ? from_entry(item, *fact.entry, *required) : fallback(fact, true, Origin::Default);
}

Value output_order_reversed(const Item& item, std::string_view /*name*/) {
  Fact fact = item.ppd.fact("PageStackOrder", item.option->keyword);
  if (!fact) fact = item.ppd.fact("DefaultOutputOrder");
  return from_entry_or(item, fact.entry, name_in(fact.value) == "Reverse", Origin::Assumed);
}

}  // namespace winppd::rules

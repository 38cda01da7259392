#include "attrs/base/unicode.hpp"
#include "attrs/model/rules.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/language.hpp"

namespace winppd::rules {
namespace {

Value from_entry_or_default(const Item& item, const Entry* entry, Data data) {
  return entry != nullptr ? from_entry(item, *entry, std::move(data))
                          : Value{std::move(data), Origin::Default};
}

// In the language of Windows itself. These are the English ones.
std::string_view built_in_label(const Item& item) {
  if (item.option == nullptr) return {};
  const Key key{item.feature->keyword, item.option->keyword};
  if (key == Key{"PageSize", "CustomPageSize"}) return "PostScript Custom Page Size";
  const bool is_converted = item.option->code && item.option->code.entry->keyword == "ManualFeed";
  return is_converted ? "Manual Feed" : "";
}

}  // namespace

Value display_name(const Item& item, std::string_view /*name*/) {
  const Entry* label = item.option != nullptr ? item.option->label : item.feature->label;
  if (label != nullptr && !label->translation.empty())
    return from_entry(item, *label, Unicode{decode_label(item.ppd.document(), *label)});
  auto text = built_in_label(item);
  if (text.empty()) text = item.option != nullptr ? item.option->keyword : item.feature->keyword;
  return {Unicode{guess_utf8(text)}, Origin::Default};
}

Value default_option(const Item& item, std::string_view /*name*/) {
  return from_entry_or_default(item, item.feature->default_entry,
                               std::string(item.feature->default_option().keyword));
}

Value ui_type(const Item& item, std::string_view /*name*/) {
  return from_entry_or_default(item, item.feature->header, std::string(item.feature->type));
}

Value group_type(const Item& item, std::string_view /*name*/) {
  if (!item.feature->is_installable) return {std::string(), Origin::Default};
  const Entry* header = item.feature->header;
  return from_entry_or_default(item,
                               header != nullptr ? item.ppd.document().at(header->installable) : nullptr,
                               std::string("InstallableOptions"));
}

const Order* order_of(const Item& item) {
  return item.ppd.order(item.feature->keyword, item.option != nullptr ? item.option->keyword : "");
}

Value order_value(const Item& item, std::string_view /*name*/) {
  const Order& order = *order_of(item);
  return from_entry(item, *order.entry, clamp_to<std::int32_t>(order.number()));
}

Value order_section(const Item& item, std::string_view /*name*/) {
  const Order& order = *order_of(item);
  return from_entry(item, *order.entry, std::string(order.section));
}

Value invocation(const Item& item, std::string_view /*name*/) {
  return from_entry_or_default(item, item.option->code.entry, Binary{Model::invocation(item.option->code)});
}

Value requires_page_region(const Item& item, std::string_view name) {
  Fact fact = item.ppd.fact(name, item.option->keyword);
  if (!fact) fact = item.ppd.fact(name, "All");
  const auto required = parse_boolean(fact.value);
  return fact && required ? from_entry(item, *fact.entry, *required) : fallback(fact, /*data=*/true);
}

Fact bare_output_order(const Model& ppd) {
  const Fact fact = ppd.fact("DefaultOutputOrder");
  const Entry* header = fact ? ppd.document().at(fact.entry->block) : nullptr;
  return header != nullptr && feature_of(*header) == "OutputOrder" ? Fact{} : fact;
}

// *DefaultOutputOrder reaches only a bin that is named as the default. Of a bin's own entries the last
// counts, once the feature exists.
Value output_order_reversed(const Item& item, std::string_view /*name*/) {
  const bool is_default =
      item.feature->default_entry != nullptr && item.option == &item.feature->default_option();
  Fact fact = is_default ? bare_output_order(item.ppd) : Fact{};
  if (!fact && item.ppd.fact("PageStackOrder", item.option->keyword)) {
    for (const auto& own : item.ppd.all_facts("PageStackOrder")) {
      if (own.entry->option == item.option->keyword && own.entry > item.feature->start) fact = own;
    }
  }
  return from_entry_or_default(item, fact.entry, name_in(fact.value) == "Reverse");
}

}  // namespace winppd::rules

#include "attrs/model/attributes.hpp"

#include <array>
#include <stdexcept>

#include "attrs/model/rules.hpp"

namespace winppd {
namespace {

bool has_order(const Item& item) { return rules::order_of(item) != nullptr; }
bool is_tray(const Item& item) {
  return item.feature->keyword == "InputSlot" && item.option->keyword != kFormTrayOption;
}
bool is_bin(const Item& item) { return item.feature->keyword == "OutputBin"; }
bool is_memory(const Item& item) { return item.feature->keyword == "InstalledMemory"; }
bool is_fixed_size(const Item& item) {
  return item.feature->keyword == "PageSize" && item.option->keyword != "CustomPageSize";
}
bool is_custom_size(const Item& item) {
  return item.feature->keyword == "PageSize" && item.option->keyword == "CustomPageSize";
}

// Each table has the order of Windows' list of names.
constexpr auto kGlobal = std::to_array<Attribute>({
    {"CenterRegistered", Type::Bool, rules::false_unless_given},
    {"ColorDevice", Type::Bool, rules::false_unless_given},
    {"Extensions", Type::Ascii, rules::extensions},
    {"FileVersion", Type::Dword, rules::version, nullptr, Unit::Version},
    {"FreeVM", Type::Dword, rules::free_memory},
    {"LandscapeOrientation", Type::Ascii, rules::landscape_orientation, nullptr, Unit::Plain, Quirk::TwoNuls},
    {"LanguageEncoding", Type::Ascii, rules::language_encoding, nullptr, Unit::Plain, Quirk::TwoNuls},
    {"LanguageLevel", Type::Dword, rules::language_level},
    {"NickName", Type::Unicode, rules::nickname, nullptr, Unit::Plain, Quirk::FailsIfAbsent},
    {"PPD-Adobe", Type::Dword, rules::version, nullptr, Unit::Version},
    {"PrintPSErrors", Type::Bool, rules::true_unless_given},
    {"Product", Type::Binary, rules::first_bytes},
    {"Protocols", Type::Ascii, rules::protocols},
    {"PSVersion", Type::Binary, rules::first_bytes},
    {"SuggestedJobTimeout", Type::Dword, rules::number_or<0>},
    {"SuggestedWaitTimeout", Type::Dword, rules::number_or<300>},
    {"Throughput", Type::Dword, rules::number_or<0>},
    {"TTRasterizer", Type::Ascii, rules::rasterizer, nullptr, Unit::Plain, Quirk::TwoNuls},
});

constexpr auto kOfFeature = std::to_array<Attribute>({
    {"DisplayName", Type::Unicode, rules::display_name},
    {"DefaultOption", Type::Ascii, rules::default_option, nullptr, Unit::Plain, Quirk::FailsIfAbsent},
    {"OpenUIType", Type::Ascii, rules::ui_type},
    {"OpenGroupType", Type::Ascii, rules::group_type},
    {"OrderDependencyValue", Type::Long, rules::order_value, has_order},
    {"OrderDependencySection", Type::Ascii, rules::order_section, has_order},
});

constexpr auto kOfOption = std::to_array<Attribute>({
    {"DisplayName", Type::Unicode, rules::display_name},
    {"Invocation", Type::Binary, rules::invocation},
    {"OrderDependencyValue", Type::Long, rules::order_value, has_order},
    {"OrderDependencySection", Type::Ascii, rules::order_section, has_order},
    {"RequiresPageRegion", Type::Bool, rules::requires_page_region, is_tray},
    {"OutputOrderReversed", Type::Bool, rules::output_order_reversed, is_bin},
    {"PaperDimension", Type::Size, rules::paper_dimension, is_fixed_size, Unit::Microns},
    {"ImageableArea", Type::Rect, rules::imageable_area, is_fixed_size, Unit::Microns},
    {"ParamCustomPageSize", Type::CustomSizeParams, rules::custom_size_parameters, is_custom_size,
     Unit::Microns},
    {"HWMargins", Type::Rect, rules::hardware_margins, is_custom_size, Unit::Microns},
    {"MaxMediaWidth", Type::Dword, rules::media_limit, is_custom_size, Unit::Microns},
    {"MaxMediaHeight", Type::Dword, rules::media_limit, is_custom_size, Unit::Microns},
    {"VMOption", Type::Dword, rules::number_or<0>, is_memory},
    {"FCacheSize", Type::Dword, rules::number_or<0>, is_memory},
});

Quirk quirk_of(std::string_view name) {
  for (const auto table : std::array<std::span<const Attribute>, 2>{kGlobal, kOfFeature}) {
    if (const auto found = std::ranges::find(table, name, &Attribute::name); found != table.end())
      return found->quirk;
  }
  return Quirk::None;
}

}  // namespace

std::span<const Attribute> attribute_table(const Item& item) {
  if (item.option != nullptr) return kOfOption;
  if (item.feature != nullptr) return kOfFeature;
  return kGlobal;
}

List attribute_names(const Item& item) {
  List names;
  for (const auto& attribute : attribute_table(item)) {
    if (is_available(attribute, item)) names.emplace_back(attribute.name);
  }
  return names;
}

std::optional<std::string> buffer_of(std::string_view name, const Value& value) {
  const auto quirk = quirk_of(name);
  if (quirk == Quirk::TwoNuls) return windows_buffer(List{std::get<std::string>(value.data)});
  const bool is_absent =
      value.origin != Origin::Ppd && (value.data == Data(std::string()) || value.data == Data(Unicode{}));
  if (quirk == Quirk::FailsIfAbsent && is_absent) return std::nullopt;
  return windows_buffer(value.data);
}

const Attribute* find_attribute(const Item& item, std::string_view name) {
  const auto table = attribute_table(item);
  const auto found = std::ranges::find(table, name, &Attribute::name);
  return found != table.end() && is_available(*found, item) ? &*found : nullptr;
}

Value value_of(const Item& item, std::string_view name) {
  const Attribute* attribute = find_attribute(item, name);
  if (attribute == nullptr) throw std::logic_error(std::string(name) + " is not available here");
  return attribute->rule(item, name);
}

}  // namespace winppd

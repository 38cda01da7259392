// The rules behind the attribute table. docs/attributes.md says which are documented and which assumed.
#pragma once

#include <array>

#include "attrs/model/attributes.hpp"

namespace winppd {

/// The elements of CustomSizeParams.
inline constexpr std::array<std::string_view, 5> kCustomSizeNames{"Width", "Height", "WidthOffset",
                                                                  "HeightOffset", "Orientation"};

namespace rules {

inline Value from_entry(const Item& item, const Entry& entry, Data data) {
  return {std::move(data), Origin::Ppd, entry.line, item.ppd.document().included_file(entry)};
}

/// Microsoft documents fallbacks for absent entries only; using one for an unreadable entry is our choice.
inline Value fallback(const Fact& unreadable, Data data, Origin origin) {
  return {std::move(data), unreadable ? Origin::Assumed : origin};
}

/// The entry named like the attribute; on an option, the one for that option.
Value number(const Item& item, std::string_view name, std::uint32_t otherwise, Origin origin);

template <std::uint32_t kOtherwise, Origin kOrigin>
Value number_or(const Item& item, std::string_view name) {
  return number(item, name, kOtherwise, kOrigin);
}

using Rule = Value(const Item& item, std::string_view name);

// global_rules.cpp
Rule false_unless_given, true_unless_given, version, decoded_bytes, extensions, protocols,
    landscape_orientation, language_encoding, nickname, rasterizer;

// feature_rules.cpp
Rule display_name, default_option, ui_type, group_type, order_value, order_section, invocation,
    requires_page_region, output_order_reversed;
const Order* order_of(const Item& item);

// page_size_rules.cpp
Rule imageable_area, paper_dimension, hardware_margins, media_limit, custom_size_parameters;

/// A size's *ImageableArea as Windows rounds it: left, bottom, right and top, in whole points.
std::optional<std::array<std::int64_t, 4>> imageable_points(const Fact& area);

}  // namespace rules
}  // namespace winppd

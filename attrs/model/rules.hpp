// The rules behind the attribute table. docs/attributes.md states them.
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

/// The fallback for an absent entry is Windows' own. Using it for an unreadable one is our choice.
inline Value fallback(const Fact& unreadable, Data data) {
  return {std::move(data), unreadable ? Origin::Assumed : Origin::Default};
}

/// The entry named like the attribute; on an option, the one for that option.
Value number(const Item& item, std::string_view name, std::uint32_t otherwise);

template <std::uint32_t kOtherwise>
Value number_or(const Item& item, std::string_view name) {
  return number(item, name, kOtherwise);
}

using Rule = Value(const Item& item, std::string_view name);

// global_rules.cpp
Rule false_unless_given, true_unless_given, version, first_bytes, free_memory, language_level, extensions,
    protocols, landscape_orientation, language_encoding, nickname, rasterizer;

/// In KB.
std::uint32_t least_memory(const Model& ppd);

// feature_rules.cpp
Rule display_name, default_option, ui_type, group_type, order_value, order_section, invocation,
    requires_page_region, output_order_reversed;
const Order* order_of(const Item& item);
/// *DefaultOutputOrder, unless it is the default of a feature.
Fact bare_output_order(const Model& ppd);

// page_size_rules.cpp
Rule imageable_area, paper_dimension, hardware_margins, media_limit, custom_size_parameters;

/// A4 or Letter. Windows goes by its locale, for which the PPD's default paper and language stand in.
Size local_paper(const Model& ppd);

/// A size's *ImageableArea rounded inwards to whole points: left, bottom, right and top.
std::optional<std::array<std::int64_t, 4>> imageable_points(const Fact& area);

}  // namespace rules
}  // namespace winppd

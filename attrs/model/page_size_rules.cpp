#include "attrs/model/rules.hpp"
#include "attrs/prepare/keywords.hpp"

namespace winppd::rules {
namespace {

constexpr std::int32_t kInch = 25'400;

// Windows takes a negative length for 0.
std::int32_t microns(Decimal points) { return std::max(clamp_to<std::int32_t>(points.microns()), 0); }

// A PPD gives left, bottom, right, top.
Rect rectangle(Decimal left, Decimal bottom, Decimal right, Decimal top) {
  return {.left = microns(left), .top = microns(top), .right = microns(right), .bottom = microns(bottom)};
}

struct SizeParameter {
  const Entry* entry = nullptr;
  CustomSizeParam range;
};

// As the PPD states it. Windows ignores one of another type, or with an empty range.
SizeParameter stated_parameter(const Model& ppd, std::string_view name) {
  const Fact fact = ppd.fact("ParamCustomPageSize", name);
  auto text = fact.value;
  const auto order = Decimal::parse(take_word(text));
  const bool is_length = name != "Orientation";
  const bool has_its_type = take_word(text) == (is_length ? "points" : "int");
  const auto limits = parse_numbers(text, 2);
  if (!order || !has_its_type || limits.empty()) return {};
  const auto convert = [&](Decimal number) {
    return is_length ? microns(number) : clamp_to<std::int32_t>(number.truncated());
  };
  const CustomSizeParam range{clamp_to<std::uint32_t>(order->truncated()), convert(limits[0]),
                              convert(limits[1])};
  return range.min <= range.max ? SizeParameter{fact.entry, range} : SizeParameter{};
}

}  // namespace

Size local_paper(const Model& ppd) {
  const bool is_metric =
      name_in(ppd.fact("DefaultPageSize").value) == "A4" ||
      starts_with_one_of(ppd.fact("LanguageVersion").value,
                         {"Japanese", "Korean", "Simplified Chinese", "Traditional Chinese", "Russian"});
  return is_metric ? Size{210'000, 297'000} : Size{215'900, 279'400};
}

std::optional<std::array<std::int64_t, 4>> imageable_points(const Fact& area) {
  const auto edges = parse_numbers(area.value, 4);
  if (edges.empty()) return std::nullopt;
  return std::array{std::max<std::int64_t>(edges[0].ceil(), 0), std::max<std::int64_t>(edges[1].ceil(), 0),
                    edges[2].floor(), edges[3].floor()};
}

// An area that is absent, empty or not within the sheet is the whole sheet.
Value imageable_area(const Item& item, std::string_view name) {
  const auto sheet = std::get<Size>(paper_dimension(item, "PaperDimension").data);
  const Fact fact = item.ppd.fact(name, item.option->keyword);
  if (const auto points = imageable_points(fact)) {
    const auto [left, bottom, right, top] = *points;
    const Rect area =
        rectangle(Decimal::whole(left), Decimal::whole(bottom), Decimal::whole(right), Decimal::whole(top));
    if (area.left < area.right && area.right <= sheet.cx && area.bottom < area.top && area.top <= sheet.cy)
      return from_entry(item, *fact.entry, area);
  }
  return {Rect{.top = sheet.cy, .right = sheet.cx}, Origin::Default};
}

Value paper_dimension(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name, item.option->keyword);
  const auto sides = parse_numbers(fact.value, 2);
  if (sides.empty() || microns(sides[0]) == 0 || microns(sides[1]) == 0)
    return {local_paper(item.ppd), Origin::Default};
  return from_entry(item, *fact.entry, Size{microns(sides[0]), microns(sides[1])});
}

Value hardware_margins(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name);
  const auto margins = parse_numbers(fact.value, 4);
  if (margins.empty()) return {Rect{}, Origin::Default};
  return from_entry(item, *fact.entry, rectangle(margins[0], margins[1], margins[2], margins[3]));
}

Value media_limit(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name);
  if (const auto points = Decimal::parse(first_word(fact.value)); points && microns(*points) > 0)
    return from_entry(item, *fact.entry, static_cast<std::uint32_t>(microns(*points)));
  const SizeParameter parameter = stated_parameter(item.ppd, without_prefix(name, "MaxMedia"));
  return {static_cast<std::uint32_t>(parameter.range.max), Origin::Default};
}

// Width and height start at one inch, and end at the media's limits.
Value custom_size_parameters(const Item& item, std::string_view /*name*/) {
  CustomSizeParams parameters;
  const Entry* earliest = nullptr;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const auto [entry, range] = stated_parameter(item.ppd, kCustomSizeNames.at(i));
    parameters.at(i) = range;
    if (entry != nullptr && (earliest == nullptr || entry < earliest)) earliest = entry;
  }
  const std::array limits{std::get<std::uint32_t>(media_limit(item, "MaxMediaWidth").data),
                          std::get<std::uint32_t>(media_limit(item, "MaxMediaHeight").data)};
  for (std::size_t i = 0; i < limits.size() && limits[0] > 0 && limits[1] > 0; ++i) {
    parameters.at(i).min = std::max(parameters.at(i).min, kInch);
    parameters.at(i).max = std::min(parameters.at(i).max, static_cast<std::int32_t>(limits.at(i)));
  }
  return earliest != nullptr ? from_entry(item, *earliest, parameters) : Value{parameters, Origin::Default};
}

}  // namespace winppd::rules

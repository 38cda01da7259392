#include "attrs/model/rules.hpp"

namespace winppd::rules {
namespace {

std::int32_t microns(Decimal points) { return clamp_to<std::int32_t>(points.microns()); }

// A PPD gives left, bottom, right, top.
Rect rectangle(Decimal left, Decimal bottom, Decimal right, Decimal top) {
  return {.left = microns(left), .top = microns(top), .right = microns(right), .bottom = microns(bottom)};
}

std::int32_t orientation(Decimal number) {
  return static_cast<std::int32_t>(std::clamp<std::int64_t>(number.truncated(), 0, 3));
}

}  // namespace

std::optional<std::array<std::int64_t, 4>> imageable_points(const Fact& area) {
  const auto edges = parse_numbers(area.value, 4);
  if (edges.empty()) return std::nullopt;
  return std::array{edges[0].ceil(), edges[1].ceil(), edges[2].floor(), edges[3].floor()};
}

Value imageable_area(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name, item.option->keyword);
  const auto points = imageable_points(fact);
  if (!points) return {Rect{}, Origin::Assumed};
  const auto [left, bottom, right, top] = *points;
  return from_entry(
      item, *fact.entry,
      rectangle(Decimal::whole(left), Decimal::whole(bottom), Decimal::whole(right), Decimal::whole(top)));
}

Value paper_dimension(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name, item.option->keyword);
  const auto sides = parse_numbers(fact.value, 2);
  if (sides.empty()) return {Size{}, Origin::Assumed};
  return from_entry(item, *fact.entry, Size{microns(sides[0]), microns(sides[1])});
}

Value hardware_margins(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name);
  const auto margins = parse_numbers(fact.value, 4);
  if (margins.empty()) return {Rect{}, Origin::Assumed};
  return from_entry(item, *fact.entry, rectangle(margins[0], margins[1], margins[2], margins[3]));
}

Value media_limit(const Item& item, std::string_view name) {
  const Fact fact = item.ppd.fact(name);
  const auto points = Decimal::parse(first_word(fact.value));
  return points ? from_entry(item, *fact.entry, clamp_to<std::uint32_t>(points->microns()))
                : Value{0U, Origin::Assumed};
}

Value custom_size_parameters(const Item& item, std::string_view name) {
  CustomSizeParams parameters;
  const Entry* earliest = nullptr;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const Fact fact = item.ppd.fact(name, kCustomSizeNames.at(i));
    auto text = fact.value;
    const auto order = Decimal::parse(take_word(text));
    take_word(text);  // The type, which the name implies.
    const auto range = parse_numbers(text, 2);
    if (!order || range.empty()) continue;
    const auto convert = kCustomSizeNames.at(i) == "Orientation" ? orientation : microns;
    parameters.at(i) = {clamp_to<std::uint32_t>(order->truncated()), convert(range[0]), convert(range[1])};
    if (earliest == nullptr || fact.entry < earliest) earliest = fact.entry;
  }
  return earliest != nullptr ? from_entry(item, *earliest, parameters) : Value{parameters, Origin::Assumed};
}

}  // namespace winppd::rules

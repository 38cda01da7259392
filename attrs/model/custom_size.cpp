#include "attrs/model/custom_size.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "attrs/model/attributes.hpp"

namespace winppd {
namespace {

enum Parameter : std::size_t { kWidth, kHeight, kWidthOffset, kHeightOffset, kOrientation };

constexpr auto kFeeds =
    std::to_array<std::string_view>({"LongEdge", "ShortEdge", "LongEdgeFlip", "ShortEdgeFlip"});

std::int64_t points(std::int64_t microns) { return (microns * 72 + 12'700) / 25'400; }

Item option_of(const Model& ppd) {
  const Feature* sizes = ppd.find("PageSize");
  return {ppd, sizes, sizes != nullptr ? sizes->find("CustomPageSize") : nullptr};
}

// The least wins where the two cross.
std::int64_t within(std::int64_t value, std::int64_t least, std::int64_t most) {
  return std::max(std::min(value, most), least);
}

// An edge is refused only where *LeadingEdge has the other and not this one.
bool feeds(const Model& ppd, bool short_edge) {
  return ppd.find_choice("LeadingEdge", short_edge ? "Short" : "Long") ||
         !ppd.find_choice("LeadingEdge", short_edge ? "Long" : "Short");
}

}  // namespace

bool CustomSize::is_offered(const Model& ppd) {
  const Item item = option_of(ppd);
  return item.option != nullptr && data_of<std::uint32_t>(item, "MaxMediaWidth") > 0 &&
         data_of<std::uint32_t>(item, "MaxMediaHeight") > 0;
}

bool CustomSize::can_hold(const Model& ppd, Size sheet) {
  if (!is_offered(ppd)) return false;
  const Item item = option_of(ppd);
  const auto ranges = data_of<CustomSizeParams>(item, "ParamCustomPageSize");
  const auto holds = [&](std::int64_t width, std::int64_t height) {
    return width == within(width, ranges[kWidth].min, data_of<std::uint32_t>(item, "MaxMediaWidth")) &&
           height == within(height, ranges[kHeight].min, data_of<std::uint32_t>(item, "MaxMediaHeight"));
  };
  return holds(sheet.cx, sheet.cy) || holds(sheet.cy, sheet.cx);
}

CustomSize CustomSize::of_sheet(const Model& ppd, Size sheet) {
  const Feature* edges = ppd.find("LeadingEdge");
  CustomSize size;
  size.x_ = sheet.cx;
  size.y_ = sheet.cy;
  size.short_edge_ = edges != nullptr && edges->default_option().keyword == "Short";
  return size.fitted(ppd).fitted(ppd);
}

std::optional<CustomSize> CustomSize::parse(std::string_view text) {
  CustomSize size;
  for (auto* length : {&size.x_, &size.y_, &size.width_offset_, &size.height_offset_}) {
    const auto word = take_word(text);
    const auto number = std::ranges::all_of(word, is_digit) ? Decimal::parse(word) : std::nullopt;
    if (!number) return std::nullopt;
    *length = number->microns();
  }
  const auto* feed = std::ranges::find(kFeeds, trim_left(text));
  if (feed == kFeeds.end()) return std::nullopt;
  size.short_edge_ = feed->starts_with("Short");
  size.flipped_ = feed->ends_with("Flip");
  return size;
}

CustomSize CustomSize::fitted(const Model& ppd) const {
  CustomSize size = *this;
  size.fit(ppd);
  return size;
}

// Adobe's Orientation: with an odd one, x runs across the feed.
std::int32_t CustomSize::orientation() const {
  return (short_edge_ == (x_ <= y_) ? 1 : 0) + (flipped_ ? 2 : 0);
}

// Windows does this each time that it checks its settings, and a second time may change them again.
void CustomSize::fit(const Model& ppd) {
  const Item item = option_of(ppd);
  const auto ranges = data_of<CustomSizeParams>(item, "ParamCustomPageSize");
  const auto is_allowed = [&](std::int32_t turn) {
    return turn >= ranges[kOrientation].min && turn <= ranges[kOrientation].max;
  };
  const std::int32_t wanted = orientation();
  std::int32_t turn = wanted;
  if (!is_allowed(turn)) turn = is_allowed(wanted ^ 2) ? wanted ^ 2 : ranges[kOrientation].min;
  const bool x_is_width = turn % 2 == 1;
  if (!feeds(ppd, x_is_width == (x_ <= y_))) std::swap(x_, y_);
  if (turn != wanted) {
    short_edge_ = x_is_width == (x_ <= y_);
    flipped_ = turn >= 2;
  }
  const auto fit_side = [&](std::int64_t& side, std::int64_t& offset, Parameter which, const char* limit) {
    const auto& offsets = ranges.at(which + kWidthOffset);
    offset = within(offset, offsets.min, offsets.max);
    side = within(side, ranges.at(which).min, data_of<std::uint32_t>(item, limit) - offset);
  };
  fit_side(x_is_width ? x_ : y_, width_offset_, kWidth, "MaxMediaWidth");
  fit_side(x_is_width ? y_ : x_, height_offset_, kHeight, "MaxMediaHeight");
}

std::array<std::int64_t, 5> CustomSize::operands(const Model& ppd) const {
  const CustomSize size = fitted(ppd).fitted(ppd);
  const bool x_is_width = size.orientation() % 2 == 1;
  const std::array<std::int64_t, 5> values{points(x_is_width ? size.x_ : size.y_),
                                           points(x_is_width ? size.y_ : size.x_), points(size.width_offset_),
                                           points(size.height_offset_), size.orientation()};
  const auto ranges = data_of<CustomSizeParams>(option_of(ppd), "ParamCustomPageSize");
  std::array order{kWidth, kHeight, kWidthOffset, kHeightOffset, kOrientation};
  std::ranges::stable_sort(order, {}, [&](Parameter which) { return ranges.at(which).order; });
  std::array<std::int64_t, 5> sent{};
  std::ranges::transform(order, sent.begin(), [&](Parameter which) { return values.at(which); });
  return sent;
}

std::string CustomSize::text() const {
  return fmt::format("{} {} {} {} {}", points(x_), points(y_), points(width_offset_), points(height_offset_),
                     kFeeds.at((short_edge_ ? 1U : 0U) + (flipped_ ? 2U : 0U)));
}

}  // namespace winppd

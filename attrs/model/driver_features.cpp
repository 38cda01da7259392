#include "attrs/model/driver_features.hpp"

#include <fmt/core.h>

#include <charconv>

#include "attrs/base/decimal.hpp"
#include "attrs/model/rules.hpp"
#include "attrs/model/selection.hpp"

namespace winppd {
namespace {

using Kind = DriverFeature::Kind;

constexpr std::int32_t kMostLong = 2'147'483'647;
constexpr std::int32_t kMostShort = 32'767;

std::string switch_name(bool on) { return on ? "True" : "False"; }

std::uint32_t language_level(const Model& ppd) {
  return std::clamp(data_of<std::uint32_t>({ppd}, "LanguageLevel"), 1U, 3U);
}

// Digits, with spaces or tabs around them but no sign.
std::optional<std::int32_t> parse_number(std::string_view text, std::int32_t most) {
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  text = text.substr(0, text.find_last_not_of(" \t") + 1);
  std::int32_t number = 0;
  if (!std::ranges::all_of(text, is_digit) ||
      std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc() || number > most)
    return std::nullopt;
  return number;
}

bool has_level_2(const Model& ppd, const Choices& /*choices*/) { return language_level(ppd) >= 2; }
bool is_color(const Model& ppd, const Choices& /*choices*/) { return data_of<bool>({ppd}, "ColorDevice"); }
bool is_monochrome(const Model& ppd, const Choices& choices) { return !is_color(ppd, choices); }

bool has_custom_size(const Model& ppd, const Choices& choices) {
  constexpr std::uint32_t kVersion43 = 0x0004'0003;
  const Item size = selected_item(ppd, choices, "PageSize");
  return size.option != nullptr && size.option->keyword == "CustomPageSize" &&
         (data_of<std::uint32_t>({ppd}, "PPD-Adobe") >= kVersion43 ||
          ppd.find_choice("UseHWMargins", "False"));
}

bool supports_protocol(const Model& ppd, const Choices& /*choices*/, std::string_view option) {
  return !option.ends_with("BCP") || std::ranges::count(data_of<List>({ppd}, "Protocols"), option) > 0;
}

bool supports_level(const Model& ppd, const Choices& /*choices*/, std::string_view option) {
  return option <= std::to_string(language_level(ppd));
}

bool supports_layout(const Model& ppd, const Choices& choices, std::string_view option) {
  return option != "Booklet" || two_sided_choice(ppd, choices);
}

bool supports_font_format(const Model& ppd, const Choices& /*choices*/, std::string_view option) {
  return option != "NativeTrueType" || data_of<std::string>({ppd}, "TTRasterizer") == "Type42";
}

// A feed direction is refused only where *LeadingEdge has the other edge and not this one.
bool supports_feed(const Model& ppd, const Choices& /*choices*/, std::string_view option) {
  const bool has_long =
      ppd.find_choice("LeadingEdge", "Long") || ppd.find_choice("LeadingEdge", "PreferLong");
  const bool has_short =
      ppd.find_choice("LeadingEdge", "Short") || ppd.find_choice("LeadingEdge", "PreferLong");
  return option.starts_with("Long") ? has_long || !has_short : has_short || !has_long;
}

std::int32_t least_memory(const Model& ppd) { return language_level(ppd) == 1 ? 172 : 249; }

Value start_euro(const Model& ppd, const Choices& /*choices*/) {
  constexpr int kFirstVersionWithEuro = 3011;
  const Fact stated = ppd.fact("ADHasEuro");
  if (const auto has_euro = parse_boolean(stated.value))
    return rules::from_entry({ppd}, *stated.entry, switch_name(!*has_euro));
  const auto text = trim_left(without_prefix(trim_left(ppd.fact("PSVersion").value), "("));
  int version = 0;
  std::from_chars(text.data(), text.data() + text.size(), version);
  return {switch_name(version < kFirstVersionWithEuro), version > 0 ? Origin::Default : Origin::Assumed};
}

Value start_true_gray(const Model& ppd, const Choices& /*choices*/) {
  const Fact stated = ppd.fact("ADTrueGray");
  const auto on = parse_boolean(stated.value);
  return on ? rules::from_entry({ppd}, *stated.entry, switch_name(*on)) : Value{switch_name(on.has_value())};
}

Value start_level(const Model& ppd, const Choices& /*choices*/) {
  return {std::to_string(language_level(ppd))};
}

Value start_memory(const Model& ppd, const Choices& /*choices*/) {
  return {std::to_string(
      std::max<std::int64_t>(data_of<std::uint32_t>({ppd}, "FreeVM") / 1024, least_memory(ppd)))};
}

Value start_page_order(const Model& ppd, const Choices& choices) {
  return {std::string(ppd.find("OutputOrder") != nullptr && printer_reverses(ppd, choices) ? "BackToFront"
                                                                                           : "FrontToBack")};
}

std::int64_t points(std::int64_t microns) { return (microns * 72 + 12'700) / 25'400; }

// Width, height and the two offsets. A PPD that states no range allows any.
std::pair<std::int64_t, std::int64_t> range_of(const Model& ppd, std::size_t parameter) {
  const auto custom = ppd.find_choice("PageSize", "CustomPageSize");
  if (!custom) return {0, kMostLong};
  const auto range =
      data_of<CustomSizeParams>({ppd, ppd.find("PageSize"), &ppd.option(*custom)}, "ParamCustomPageSize")
          .at(parameter);
  if (range.order == 0 || range.min > range.max || range.max < 0) return {0, kMostLong};
  return {std::max<std::int64_t>(points(range.min), 0), points(range.max)};
}

// Letter, as far as the ranges allow.
Value start_custom_size(const Model& ppd, const Choices& choices) {
  std::string text;
  for (std::size_t parameter = 0; const std::int64_t wanted : {612, 792, 0, 0}) {
    const auto [least, most] = range_of(ppd, parameter++);
    text += fmt::format("{} ", std::clamp(wanted, least, most));
  }
  return {text + (supports_feed(ppd, choices, "ShortEdge") ? "ShortEdge" : "LongEdge")};
}

// Takes the four numbers from `text`, and leaves the feed direction.
std::optional<std::string> take_custom_size(const Model& ppd, std::string_view& text) {
  std::string numbers;
  for (std::size_t parameter = 0; parameter < 4; ++parameter) {
    const auto number = parse_number(take_word(text), kMostLong);
    const auto [least, most] = range_of(ppd, parameter);
    if (!number || *number < least || *number > most) return std::nullopt;
    numbers += fmt::format("{} ", *number);
  }
  text = trim_left(text);
  return numbers;
}

}  // namespace

// The filter's three come first, and the rest as Microsoft lists them.
constinit const std::array<DriverFeature, kDriverFeatureCount> kDriverFeatures{{
    {.keyword = "%JobTimeout",
     .kind = Kind::Number,
     .most = kMostLong,
     .attribute = "SuggestedJobTimeout",
     .job_option = "winppd-job-timeout"},
    {.keyword = "%WaitTimeout",
     .kind = Kind::Number,
     .most = kMostLong,
     .attribute = "SuggestedWaitTimeout",
     .job_option = "winppd-wait-timeout"},
    {.keyword = "%PSErrorHandler", .attribute = "PrintPSErrors", .job_option = "winppd-error-handler"},
    {.keyword = "%AddEuro", .start_rule = start_euro, .available = has_level_2},
    {.keyword = "%CtrlDAfter", .start = "True"},
    {.keyword = "%CtrlDBefore", .start = "False"},
    {.keyword = "%CustomPageSize",
     .kind = Kind::CustomSize,
     .options = "LongEdge ShortEdge LongEdgeFlip ShortEdgeFlip",
     .start_rule = start_custom_size,
     .available = has_custom_size,
     .supports = supports_feed},
    {.keyword = "%GraphicsTrueGray", .start_rule = start_true_gray, .available = is_color},
    {.keyword = "%MaxFontSizeAsBitmap", .kind = Kind::Number, .most = kMostShort, .start = "600"},
    {.keyword = "%MetafileSpooling", .start = "True"},
    {.keyword = "%MinFontSizeAsOutline", .kind = Kind::Number, .most = kMostShort, .start = "100"},
    {.keyword = "%Mirroring", .start = "False"},
    {.keyword = "%Negative", .start = "False", .available = is_monochrome},
    {.keyword = "%Orientation", .options = "Portrait Landscape RotatedLandscape", .start = "Portrait"},
    {.keyword = "%OutputFormat", .options = "Speed Portability EPS Archive", .start = "Speed"},
    {.keyword = "%OutputProtocol",
     .options = "ASCII BCP TBCP Binary",
     .start = "ASCII",
     .supports = supports_protocol},
    {.keyword = "%OutputPSLevel",
     .kind = Kind::Unlisted,
     .options = "1 2 3",
     .start_rule = start_level,
     .supports = supports_level},
    {.keyword = "%PageOrder", .options = "FrontToBack BackToFront", .start_rule = start_page_order},
    {.keyword = "%PagePerSheet",
     .options = "1 2 4 6 9 16 Booklet",
     .start = "1",
     .supports = supports_layout},
    {.keyword = "%PSMemory",
     .kind = Kind::Number,
     .most = kMostLong,
     .start_rule = start_memory,
     .least = least_memory},
    {.keyword = "%TextTrueGray", .start_rule = start_true_gray, .available = is_color},
    {.keyword = "%TTDownloadFormat",
     .options = "Automatic Outline Bitmap NativeTrueType",
     .start = "Automatic",
     .supports = supports_font_format},
}};

const DriverFeature* find_driver_feature(std::string_view keyword) {
  const auto* found = std::ranges::find(kDriverFeatures, keyword, &DriverFeature::keyword);
  return found == kDriverFeatures.end() ? nullptr : found;
}

Value initial_option(const Model& ppd, const DriverFeature& feature) {
  return initial_option(ppd, feature, ppd.defaults());
}

Value initial_option(const Model& ppd, const DriverFeature& feature, const Choices& choices) {
  if (feature.attribute.empty())
    return feature.start_rule != nullptr ? feature.start_rule(ppd, choices)
                                         : Value{std::string(feature.start)};
  Value value = value_of({ppd}, feature.attribute);
  value.data = feature.kind == Kind::Number
                   ? std::to_string(clamp_to<std::int32_t>(std::get<std::uint32_t>(value.data)))
                   : switch_name(std::get<bool>(value.data));
  return value;
}

std::optional<std::string> accept_option(const Model& ppd, const Choices& choices,
                                         const DriverFeature& feature, std::string_view text) {
  if (feature.kind == Kind::Number) {
    const auto number = parse_number(text, feature.most);
    if (!number) return std::nullopt;
    return std::to_string(std::max(*number, feature.least != nullptr ? feature.least(ppd) : 0));
  }
  const auto numbers = feature.kind == Kind::CustomSize ? take_custom_size(ppd, text) : std::string();
  if (!numbers || std::ranges::count(words(feature.options), text) == 0 ||
      (feature.supports != nullptr && !feature.supports(ppd, choices, text)))
    return std::nullopt;
  return *numbers + std::string(text);
}

bool printer_reverses(const Model& ppd, const Choices& choices) {
  if (const Item order = selected_item(ppd, choices, "OutputOrder"); order.option != nullptr)
    return order.option->keyword == "Reverse";
  if (const Item bin = selected_item(ppd, choices, "OutputBin"); bin.option != nullptr)
    return data_of<bool>(bin, "OutputOrderReversed");
  return first_word(ppd.fact("DefaultOutputOrder").value) == "Reverse";
}

std::optional<Choice> two_sided_choice(const Model& ppd, const Choices& choices) {
  const Feature* duplex = ppd.find("Duplex");
  if (duplex == nullptr) return std::nullopt;
  const auto is_installable = [&](Choice reason) {
    return ppd.features()[reason.feature].installable != nullptr;
  };
  const bool has_installables = std::ranges::any_of(
      ppd.features(), [](const Feature& feature) { return feature.installable != nullptr; });
  for (Choice choice{ppd.index_of(*duplex), 0}; choice.option < duplex->options.size(); ++choice.option) {
    if (!is_one_sided(ppd.option(choice).keyword) &&
        (!has_installables ||
         std::ranges::none_of(ppd.constraints().reasons(choices, choice), is_installable)))
      return choice;
  }
  return std::nullopt;
}

std::optional<std::string> parse_option(const DriverFeature& feature, std::string_view text) {
  if (feature.kind == Kind::Number) {
    const auto number = parse_number(trim(text), feature.most);
    return number ? std::optional(std::to_string(*number)) : std::nullopt;
  }
  const auto on = parse_switch(trim(text));
  return on ? std::optional(switch_name(*on)) : std::nullopt;
}

std::optional<bool> parse_switch(std::string_view text) {
  const auto word = lower_case(text);
  if (is_one_of(word, {"yes", "on", "true"})) return true;
  if (is_one_of(word, {"no", "off", "false"})) return false;
  return std::nullopt;
}

}  // namespace winppd

#include "attrs/model/driver_features.hpp"

#include <fmt/core.h>

#include <charconv>

#include "attrs/base/decimal.hpp"
#include "attrs/model/custom_size.hpp"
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

bool is_monochrome(const Model& ppd, const Choices& /*choices*/) {
  return !data_of<bool>({ppd}, "ColorDevice");
}

bool has_custom_size(const Model& ppd, const Choices& choices) {
  const Item size = selected_item(ppd, choices, "PageSize");
  return size.option != nullptr && size.option->keyword == "CustomPageSize" && CustomSize::is_offered(ppd);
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

std::int32_t least_memory(const Model& ppd) { return static_cast<std::int32_t>(rules::least_memory(ppd)); }

Value start_euro(const Model& ppd, const Choices& /*choices*/) {
  constexpr int kFirstVersionWithEuro = 3011;
  const Fact stated = ppd.fact("ADHasEuro");
  if (const auto has_euro = parse_boolean(stated.value); stated && has_euro)
    return rules::from_entry({ppd}, *stated.entry, switch_name(!*has_euro));
  const auto text = trim_left(without_prefix(trim_left(ppd.fact("PSVersion").value), "("));
  int version = 0;
  std::from_chars(text.data(), text.data() + text.size(), version);
  return {switch_name(version < kFirstVersionWithEuro), Origin::Default};
}

Value start_true_gray(const Model& ppd, const Choices& /*choices*/) {
  const Fact stated = ppd.fact("ADTrueGray");
  const auto on = parse_boolean(stated.value);
  return stated && on ? rules::from_entry({ppd}, *stated.entry, switch_name(*on))
                      : rules::fallback(stated, std::string("False"));
}

Value start_level(const Model& ppd, const Choices& /*choices*/) {
  return {std::to_string(language_level(ppd)), Origin::Default};
}

Value start_memory(const Model& ppd, const Choices& /*choices*/) {
  return {std::to_string(data_of<std::uint32_t>({ppd}, "FreeVM") / 1024), Origin::Default};
}

Value start_custom_size(const Model& ppd, const Choices& /*choices*/) {
  return {CustomSize::is_offered(ppd) ? CustomSize::of_sheet(ppd, rules::local_paper(ppd)).text() : "",
          Origin::Default};
}

}  // namespace

// In the order of EnumFeatures.
constinit const std::array<DriverFeature, kDriverFeatureCount> kDriverFeatures{{
    {.keyword = "%AddEuro", .sheet = Sheet::Printer, .start_rule = start_euro, .available = has_level_2},
    {.keyword = "%CtrlDAfter", .sheet = Sheet::Printer, .start = "True"},
    {.keyword = "%CtrlDBefore", .sheet = Sheet::Printer, .start = "False"},
    {.keyword = "%CustomPageSize",
     .kind = Kind::CustomSize,
     .start_rule = start_custom_size,
     .available = has_custom_size},
    {.keyword = "%GraphicsTrueGray", .sheet = Sheet::Printer, .start_rule = start_true_gray},
    {.keyword = "%JobTimeout",
     .sheet = Sheet::Printer,
     .kind = Kind::Number,
     .most = kMostLong,
     .attribute = "SuggestedJobTimeout",
     .job_option = "winppd-job-timeout"},
    {.keyword = "%MaxFontSizeAsBitmap",
     .sheet = Sheet::Printer,
     .kind = Kind::Number,
     .most = kMostShort,
     .start = "600"},
    {.keyword = "%MetafileSpooling", .start = "True"},
    {.keyword = "%MinFontSizeAsOutline",
     .sheet = Sheet::Printer,
     .kind = Kind::Number,
     .most = kMostShort,
     .start = "100"},
    {.keyword = "%Mirroring", .start = "False"},
    {.keyword = "%Negative", .start = "False", .available = is_monochrome},
    {.keyword = "%PageOrder", .options = "FrontToBack BackToFront", .start = "FrontToBack"},
    {.keyword = "%PagePerSheet",
     .options = "1 2 4 6 9 16 Booklet",
     .start = "1",
     .supports = supports_layout},
    {.keyword = "%PSErrorHandler", .attribute = "PrintPSErrors", .job_option = "winppd-error-handler"},
    {.keyword = "%PSMemory",
     .sheet = Sheet::Printer,
     .kind = Kind::Number,
     .most = kMostLong,
     .start_rule = start_memory,
     .least = least_memory},
    {.keyword = "%Orientation", .options = "Portrait Landscape RotatedLandscape", .start = "Portrait"},
    {.keyword = "%OutputFormat", .options = "Speed Portability EPS Archive", .start = "Speed"},
    {.keyword = "%OutputProtocol",
     .sheet = Sheet::Printer,
     .options = "ASCII BCP TBCP Binary",
     .start = "ASCII",
     .supports = supports_protocol},
    {.keyword = "%OutputPSLevel",
     .kind = Kind::Unlisted,
     .options = "1 2 3",
     .start_rule = start_level,
     .supports = supports_level},
    {.keyword = "%TextTrueGray", .sheet = Sheet::Printer, .start_rule = start_true_gray},
    {.keyword = "%TTDownloadFormat",
     .options = "Automatic Outline Bitmap NativeTrueType",
     .start = "Automatic",
     .supports = supports_font_format},
    {.keyword = "%WaitTimeout",
     .sheet = Sheet::Printer,
     .kind = Kind::Number,
     .most = kMostLong,
     .attribute = "SuggestedWaitTimeout",
     .job_option = "winppd-wait-timeout"},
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
                                         : Value{std::string(feature.start), Origin::Default};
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
  if (feature.kind == Kind::CustomSize) {
    const auto size = CustomSize::parse(text);
    return size ? std::optional(size->fitted(ppd).text()) : std::nullopt;
  }
  if (std::ranges::count(words(feature.options), text) == 0 ||
      (feature.supports != nullptr && !feature.supports(ppd, choices, text)))
    return std::nullopt;
  return std::string(text);
}

bool printer_reverses(const Model& ppd, const Choices& choices) {
  if (const Item order = selected_item(ppd, choices, "OutputOrder"); order.option != nullptr)
    return order.option->keyword == "Reverse";
  if (const Item bin = selected_item(ppd, choices, "OutputBin"); bin.option != nullptr)
    return data_of<bool>(bin, "OutputOrderReversed");
  return first_word(rules::bare_output_order(ppd).value) == "Reverse";
}

bool is_installed(const Model& ppd, const Choices& choices, Choice choice) {
  return std::ranges::none_of(ppd.constraints().reasons(choices, choice),
                              [&](Choice reason) { return ppd.features()[reason.feature].is_installable; });
}

std::optional<Choice> two_sided_choice(const Model& ppd, const Choices& choices) {
  const Feature* duplex = ppd.find("Duplex");
  if (duplex == nullptr) return std::nullopt;
  std::optional<Choice> first;
  for (Choice choice{ppd.index_of(*duplex), 0}; choice.option < duplex->options.size(); ++choice.option) {
    if (is_one_sided(ppd.option(choice).keyword)) continue;
    if (!first) first = choice;
    if (is_installed(ppd, choices, choice)) return first;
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

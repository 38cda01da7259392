#include "attrs/model/driver_features.hpp"

#include <charconv>

namespace winppd {

const DriverFeature* find_driver_feature(std::string_view keyword) {
  const auto* found = std::ranges::find(kDriverFeatures, keyword, &DriverFeature::keyword);
  return found == kDriverFeatures.end() ? nullptr : found;
}

bool is_windows_driver_feature(std::string_view keyword) {
  return find_driver_feature(keyword) != nullptr ||
         is_one_of(keyword,
                   {"%AddEuro", "%CtrlDAfter", "%CtrlDBefore", "%CustomPageSize", "%GraphicsTrueGray",
                    "%MaxFontSizeAsBitmap", "%MetafileSpooling", "%MinFontSizeAsOutline", "%Mirroring",
                    "%Negative", "%Orientation", "%OutputFormat", "%OutputProtocol", "%OutputPSLevel",
                    "%PageOrder", "%PagePerSheet", "%PSMemory", "%TextTrueGray", "%TTDownloadFormat"});
}

List all_feature_keywords(const Model& ppd) {
  List keywords;
  for (const auto& feature : ppd.features()) keywords.emplace_back(feature.keyword);
  for (const auto& feature : kDriverFeatures) keywords.emplace_back(feature.keyword);
  return keywords;
}

List options_of(const DriverFeature& feature) { return feature.numeric ? List{} : List{"True", "False"}; }

Value initial_option(const Model& ppd, const DriverFeature& feature) {
  Value value = value_of({ppd}, feature.attribute);
  if (feature.numeric) {
    value.data = std::to_string(clamp_to<std::int32_t>(std::get<std::uint32_t>(value.data)));
  } else {
    value.data = std::string(std::get<bool>(value.data) ? "True" : "False");
  }
  return value;
}

std::optional<std::string> parse_option(const DriverFeature& feature, std::string_view text) {
  text = trim(text);
  if (!feature.numeric) {
    const auto on = parse_switch(text);
    if (!on) return std::nullopt;
    return *on ? "True" : "False";
  }
  std::int32_t seconds = 0;
  if (!std::ranges::all_of(text, is_digit) ||
      std::from_chars(text.data(), text.data() + text.size(), seconds).ec != std::errc()) {
    return std::nullopt;
  }
  return std::to_string(seconds);
}

std::optional<bool> parse_switch(std::string_view text) {
  const auto word = lower_case(text);
  if (is_one_of(word, {"yes", "on", "true"})) return true;
  if (is_one_of(word, {"no", "off", "false"})) return false;
  return std::nullopt;
}

}  // namespace winppd

#include "attrs/model/driver_features.hpp"
#include "filter/text/describe.hpp"
#include "parity/checks/checks.hpp"

namespace winppd::checks {
namespace {

Differences compare_global(const Comparison& comparison, std::string_view name, const std::string& cups,
                           Quotes quotes) {
  const Value value = value_of({comparison.windows}, name);
  const auto windows = describe(value.data, Unit::Plain);
  if (windows == cups) return {};
  const Entry* entry = comparison.windows.fact(name).entry;
  if (entry != nullptr && entry->misreading != Misreading::None) return {};  // Both systems ignore it.
  // Given an entry, only our reading of it (the first of two, its first word) can differ from CUPS's.
  return {
      {name_of({name}), entry, windows, cups,
       observed_if(name != "LandscapeOrientation" || (entry != nullptr && first_word(entry->value) != "Any")),
       set(name, "", windows, quotes)}};
}

}  // namespace

Differences landscape(Comparison& comparison) {
  return compare_global(comparison, "LandscapeOrientation",
                        comparison.cups.fields().landscape > 0 ? "Plus90" : "Minus90", Quotes::Without);
}

Differences language_level(Comparison& comparison) {
  return compare_global(comparison, "LanguageLevel", std::to_string(comparison.cups.fields().language_level),
                        Quotes::With);
}

Differences color_device(Comparison& comparison) {
  return compare_global(comparison, "ColorDevice", true_or_false(comparison.cups.fields().color_device),
                        Quotes::Without);
}

Differences timeouts(Comparison& comparison) {
  if (comparison.is_enabled) return {};
  Differences differences;
  for (const auto& feature : {kJobTimeout, kWaitTimeout}) {
    const Value value = initial_option(comparison.windows, feature);
    differences.push_back({std::string(feature.keyword.substr(1)),
                           comparison.windows.fact(feature.attribute).entry,
                           std::get<std::string>(value.data) + " s", "not set"});
  }
  return differences;
}

Differences error_handler(Comparison& comparison) {
  const Value value = value_of({comparison.windows}, kErrorHandler.attribute);
  if (comparison.is_enabled || !std::get<bool>(value.data)) return {};
  return {{"*PrintPSErrors", comparison.windows.fact(kErrorHandler.attribute).entry, "sends an error handler",
           "sends none"}};
}

Differences not_postscript(Comparison& comparison) {
  const Model& ppd = comparison.windows;
  if (is_for_pscript(ppd)) return {};
  if (ppd.gets_postscript())
    return {{"*MSIsXPSDriver", ppd.fact("MSIsXPSDriver").entry,
             "a v4 or XPS driver, whose jobs are not compared", "sends PostScript; the queue works"}};
  const Entry* filter = ppd.fact(ppd.fact("cupsFilter2") ? "cupsFilter2" : "cupsFilter").entry;
  return {{"the device", filter, "would send PostScript", "sends another language"}};
}

}  // namespace winppd::checks

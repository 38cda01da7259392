#include "attrs/model/driver_features.hpp"
#include "filter/text/describe.hpp"
#include "parity/checks/checks.hpp"

namespace winppd::checks {
namespace {

Differences compare_global(const Comparison& comparison, std::string_view name, const std::string& cups,
                           bool quoted) {
  const Value value = value_of({comparison.windows}, name);
  const auto windows = describe(value.data, Unit::Plain);
  if (windows == cups) return {};
  const Entry* entry = comparison.windows.fact(name).entry;
  // Given an entry, only our reading of it (the first of two, its first word) can differ from CUPS's.
  return {{name_of({name}), entry, windows, cups, value.origin != Origin::Default,
           set(name, "", windows, quoted)}};
}

}  // namespace

Differences landscape(Comparison& comparison) {
  return compare_global(comparison, "LandscapeOrientation",
                        comparison.cups.fields().landscape > 0 ? "Plus90" : "Minus90", false);
}

Differences language_level(Comparison& comparison) {
  return compare_global(comparison, "LanguageLevel", std::to_string(comparison.cups.fields().language_level),
                        true);
}

Differences color_device(Comparison& comparison) {
  return compare_global(comparison, "ColorDevice", true_or_false(comparison.cups.fields().color_device),
                        false);
}

Differences timeouts(Comparison& comparison) {
  Differences differences;
  for (const auto& feature : {kJobTimeout, kWaitTimeout}) {
    const Value value = initial_option(comparison.windows, feature);
    differences.push_back(
        {std::string(feature.keyword.substr(1)), comparison.windows.fact(feature.attribute).entry,
         std::get<std::string>(value.data) + " s", "not set", value.origin == Origin::Assumed});
  }
  return differences;
}

Differences error_handler(Comparison& comparison) {
  const Value value = value_of({comparison.windows}, kErrorHandler.attribute);
  if (!std::get<bool>(value.data)) return {};
  return {{"*PrintPSErrors", comparison.windows.fact(kErrorHandler.attribute).entry, "sends an error handler",
           "sends none", value.origin == Origin::Assumed}};
}

}  // namespace winppd::checks

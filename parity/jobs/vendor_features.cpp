#include "parity/jobs/vendor_features.hpp"

#include <array>
#include <cstdlib>

#include "attrs/model/selection.hpp"
#include "parity/jobs/lp_options.hpp"

namespace winppd {
namespace {

constexpr auto kBuiltIn = std::to_array<BuiltInFinishing>({
    {"20", "StapleLocation", "SinglePortrait"},
    {"20", "StapleLocation", "UpperLeft"},
    {"21", "StapleLocation", "SingleLandscape"},
    {"22", "StapleLocation", "UpperRight"},
    {"28", "StapleLocation", "DualLandscape"},
    {"50", "BindEdge", "Left"},
    {"51", "BindEdge", "Top"},
    {"52", "BindEdge", "Right"},
    {"53", "BindEdge", "Bottom"},
    {"74", "RIPunch", "Left2"},
    {"75", "RIPunch", "Upper2"},
    {"76", "RIPunch", "Right2"},
    {"78", "RIPunch", "Left3"},
    {"79", "RIPunch", "Upper3"},
    {"80", "RIPunch", "Right3"},
    {"82", "RIPunch", "Left4"},
    {"83", "RIPunch", "Upper4"},
    {"84", "RIPunch", "Right4"},
    {"91", "FoldType", "DoubleGate"},
    {"93", "FoldType", "Saddle"},
    {"95", "FoldType", "LeftGate"},
    {"96", "FoldType", "Letter"},
    {"96", "RIFoldType", "OutsideTwoFold"},
    {"98", "FoldType", "XFold"},
    {"99", "FoldType", "RightGate"},
    {"100", "FoldType", "ZFold"},
});

std::string_view label_of(const Option& option) {
  return option.label != nullptr ? option.label->translation : "";
}

bool says(const Option& option, std::initializer_list<std::string_view> parts) {
  const auto text = lower_case(std::string(option.keyword).append(" ").append(label_of(option)));
  return std::ranges::any_of(parts, [&](std::string_view part) { return contains(text, part); });
}

bool turns_off(const Option& option) {
  return is_off(option.keyword) || (!label_of(option).empty() && is_off(label_of(option))) ||
         says(option, {"falsem"});
}

bool is_grey(const Feature& feature, const Option& option) {
  if (meaning_of(option.keyword).has(kGrey) || meaning_of(label_of(option)).has(kGrey)) return true;
  return meaning_of(feature.keyword).has(kGrey) && !turns_off(option) && !says(option, {"color", "full"});
}

// The higher the better. 0 does not do it at all, and 1 does but is no safe pick.
using Rating = int (*)(const Feature& feature, const Option& option);

int rate_one_sided(const Feature& /*feature*/, const Option& option) { return turns_off(option) ? 2 : 0; }

int rate_long_edge(const Feature& /*feature*/, const Option& option) {
  return says(option, {"notumble", "long"}) || is_one_of(lower_case(option.keyword), {"true", "on"}) ? 2 : 0;
}

int rate_short_edge(const Feature& /*feature*/, const Option& option) {
  return says(option, {"duplextumble", "short"}) ? 2 : 0;
}

int rate_grey(const Feature& feature, const Option& option) { return is_grey(feature, option) ? 2 : 0; }

int rate_colour(const Feature& feature, const Option& option) {
  if (is_grey(feature, option)) return 0;
  return says(option, {"color", "cmyk", "rgb"}) || meaning_of(feature.keyword).has(kGrey) ? 2 : 1;
}

int rate_any_finish(const Feature& /*feature*/, const Option& option) {
  return turns_off(option) || says(option, {"printer"}) ? 0 : 1;
}

int rate_usual_finish(const Feature& feature, const Option& option) {
  if (rate_any_finish(feature, option) == 0 || says(option, {"less"}))
    return rate_any_finish(feature, option);
  if (!says(option, {"left", "singleportrait"})) return 2;
  return says(option, {"lower", "bottom"}) ? 3 : 4;
}

struct Wish {
  Trait trait;
  Rating rate;
  bool must_hold_for_all = false;  ///< Any one feature could undo it.
};

std::optional<Wish> wish_of(std::string_view name, std::string_view value) {
  if (name == "sides" && value == "one-sided")
    return Wish{kSidesSwitch, rate_one_sided, /*must_hold_for_all=*/true};
  if (name == "sides" && value == "two-sided-long-edge") return Wish{kSidesSwitch, rate_long_edge};
  if (name == "sides" && value == "two-sided-short-edge") return Wish{kSidesSwitch, rate_short_edge};
  if (name == "print-color-mode" && value == "monochrome") return Wish{kColourSwitch, rate_grey};
  if (name == "print-color-mode" && value == "color")
    return Wish{kColourSwitch, rate_colour, /*must_hold_for_all=*/true};
  const int number = name == "finishings" ? std::atoi(std::string(value).c_str()) : 0;
  if (number == 4) return Wish{kStapleSwitch, rate_usual_finish};
  if (number == 5) return Wish{kPunchSwitch, rate_usual_finish};
  if (number >= 20 && number <= 35) return Wish{kStapleSwitch, rate_any_finish};
  if (number >= 70 && number <= 89) return Wish{kPunchSwitch, rate_any_finish};
  return std::nullopt;
}

std::vector<const Feature*> switches_of(const Model& ppd, Trait trait) {
  std::vector<const Feature*> found;
  for (const auto& feature : ppd.features()) {
    const bool needs_off = trait != kColourSwitch;
    if (!feature.is_installable && feature.options.size() > 1 && meaning_of(feature.keyword).has(trait) &&
        (!needs_off || std::ranges::any_of(feature.options, turns_off)))
      found.push_back(&feature);
  }
  return found;
}

std::optional<Choice> tray_called(const Model& ppd, std::string_view name) {
  return ppd.find_choice("PageSize", name) || ppd.find_choice("MediaType", name)
             ? std::nullopt
             : ppd.find_choice("InputSlot", name);
}

}  // namespace

std::span<const BuiltInFinishing> built_in_finishings() { return kBuiltIn; }

std::optional<VendorFeature> vendor_feature_for(const Model& ppd, std::string_view name,
                                                std::string_view value) {
  if (const auto tray = name == "media" ? tray_called(ppd, value) : std::nullopt)
    return VendorFeature{&ppd.features()[tray->feature], &ppd.option(*tray)};
  const auto wish = wish_of(name, value);
  if (!wish) return std::nullopt;
  std::optional<VendorFeature> found;
  for (const Feature* feature : switches_of(ppd, wish->trait)) {
    const auto rating = [&](const Option& option) { return option.code ? wish->rate(*feature, option) : 0; };
    const Option& best = *std::ranges::max_element(feature->options, {}, rating);
    const bool is_safe = rating(best) > 1;
    if (!found || (is_safe && (found->option == nullptr ||
                               (wish->must_hold_for_all &&
                                wish->rate(*found->feature, found->feature->default_option()) > 0))))
      found = {feature, is_safe ? &best : nullptr};
  }
  return found;
}

bool does_as_asked(const Model& ppd, const Choices& choices, std::string_view name, std::string_view value) {
  if (const auto tray = name == "media" ? tray_called(ppd, value) : std::nullopt)
    return choices[tray->feature] == tray->option;
  const auto wish = wish_of(name, value);
  if (!wish) return true;
  const auto features = switches_of(ppd, wish->trait);
  const auto does = [&](const Feature* feature) {
    const auto chosen = choices[ppd.index_of(*feature)];
    return chosen != kNoOption && wish->rate(*feature, feature->options[chosen]) > 0;
  };
  return wish->must_hold_for_all ? std::ranges::all_of(features, does) : std::ranges::any_of(features, does);
}

bool is_standard_option(std::string_view name) {
  const auto lower = lower_case(name);
  return starts_with_one_of(lower, {"winppd-", "job-", "page-", "number-up", "print-", "output", "pdftops-",
                                    "cups", "document-", "notify-", "ap_firstpage_", "pdfauto"}) ||
         is_one_of(lower, {"collate",
                           "copies",
                           "finishings",
                           "fit-to-page",
                           "fitplot",
                           "landscape",
                           "mirror",
                           "multiple-document-handling",
                           "orientation-requested",
                           "cpi",
                           "lpi",
                           "columns",
                           "wrap",
                           "prettyprint",
                           "scaling",
                           "natural-scaling",
                           "ppi",
                           "position",
                           "raw",
                           "fill",
                           "crop-to-fit",
                           "booklet",
                           "brightness",
                           "gamma"});
}

bool selects_nothing(const Model& ppd, const std::string& name, const std::string& value) {
  const auto text = job_option(name, value);
  return !is_standard_option(name) && text != "sides=one-sided" && choices_for(ppd, text).empty() &&
         ppd.reading().library().marks_of(text).empty();
}

}  // namespace winppd

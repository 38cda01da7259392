#include "filter/laptop_menus.hpp"

#include <fmt/core.h>

#include <array>
#include <map>

#include "attrs/library/job_options.hpp"
#include "filter/choice_code.hpp"

namespace winppd {
namespace {

// From _ppdCreateFromIPP(). The choices of a row stand for consecutive values of `finishings`.
struct Menu {
  const char* name;
  int first_value;
  std::string_view choices;
};
constexpr auto kMenus = std::to_array<Menu>({
    {"StapleLocation", 4, "SingleAuto"},
    {"StapleLocation", 8, "SaddleStitch"},
    {"StapleLocation", 20,
     "SinglePortrait SingleRevLandscape SingleLandscape SingleRevPortrait EdgeStitchPortrait "
     "EdgeStitchLandscape EdgeStitchRevPortrait EdgeStitchRevLandscape DualPortrait DualLandscape "
     "DualRevPortrait DualRevLandscape TriplePortrait TripleLandscape TripleRevPortrait TripleRevLandscape"},
    {"PunchMedia", 5, "SingleAuto"},
    {"PunchMedia", 70,
     "SinglePortrait SingleRevLandscape SingleLandscape SingleRevPortrait DualPortrait DualLandscape "
     "DualRevPortrait DualRevLandscape TriplePortrait TripleLandscape TripleRevPortrait TripleRevLandscape "
     "QuadPortrait QuadLandscape QuadRevPortrait QuadRevLandscape MultiplePortrait MultipleLandscape "
     "MultipleRevPortrait MultipleRevLandscape"},
    {"FoldType", 10, "Auto"},
    {"FoldType", 90,
     "Accordion DoubleGate Gate Half HalfZ LeftGate Letter Parallel XFold RightGate ZFold EngineeringZ"},
    {"Booklet", 13, "True"},
});

std::vector<Choice> choices_for_menu(const Model& ppd, const Menu& menu, const JobOptions& options) {
  const auto picked = options.find(menu.name).value_or("");
  const auto names = words(menu.choices);
  const auto found =
      std::ranges::find_if(names, [&](auto name) { return equal_ignoring_case(name, picked); });
  if (found == names.end() || choice_called(ppd, menu.name, picked)) return {};
  const auto value = std::to_string(menu.first_value + (found - names.begin()));
  auto choices = choices_in(ppd, ppd.fact("cupsIPPFinishings", value).value);
  // What the job says in the vendor's own words wins.
  std::erase_if(choices, [&](Choice choice) {
    const auto feature = ppd.key(choice).keyword;
    return choice_called(ppd, feature, options.find(std::string(feature).c_str()).value_or("")).has_value();
  });
  return choices;
}

}  // namespace

std::vector<Choice> choices_for_menus(const Model& ppd, const std::string& job_options) {
  const JobOptions options(job_options);
  std::vector<Choice> choices;
  for (const Menu& menu : kMenus)
    std::ranges::copy(choices_for_menu(ppd, menu, options), std::back_inserter(choices));
  return choices;
}

bool names_a_laptop_menu(const Job& job) {
  return !job.is_raw() &&
         std::ranges::any_of(kMenus, [&](const Menu& menu) { return contains(job.options, menu.name); });
}

AddedLines finishing_for_menus(const Job& job, const Model& ppd, const Log& log) try {
  if (!names_a_laptop_menu(job)) return {};
  std::multimap<double, Choice> in_order;
  for (const Choice choice : choices_for_menus(ppd, job.options)) {
    const Order* order = ppd.order(ppd.key(choice).keyword);
    in_order.emplace(order != nullptr ? order->number() : 0, choice);
  }
  AddedLines lines;
  for (const auto& [order, choice] : in_order) {
    const Key key = ppd.key(choice);
    const auto code = code_sent_for(ppd, choice);
    if (contains(code, "${")) throw std::runtime_error(fmt::format("only Foomatic can send {}", key.keyword));
    if (code.starts_with("@PJL")) {
      lines.pjl += code;
    } else {
      lines.setup_end +=
          fmt::format("%%BeginFeature: *{} {}\n{}%%EndFeature\n", key.keyword, key.option, code);
    }
  }
  if (!in_order.empty()) log.debug("the job has a choice from a driverless queue's finishing menus");
  return lines;
} catch (const std::runtime_error& error) {
  log.warning(fmt::format("the job prints without the finishing that it asks for: {}", error.what()));
  return {};
}

}  // namespace winppd

#include "parity/options/vendor_features.hpp"

#include <array>

#include "attrs/prepare/keywords.hpp"
#include "filter/text/vocabulary.hpp"
#include "parity/jobs/lp_options.hpp"

namespace winppd {
namespace {

struct BuiltInFinishing {
  std::string_view number, feature, option;
};

// As in _ppdCacheCreateWithPPD().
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

// "staple", "punch" and "fold" name no position, so the usual ones do too.
std::vector<std::string_view> values_that_do(const Request& request) {
  if (request.name == kFinishings && request.value == "4") return words("20 4 21 22 23 28 29 30 31");
  if (request.name == kFinishings && request.value == "5") return words("74 5 78 82 86 75 79 83 76 80 84");
  if (request.name == kFinishings && request.value == "10") return words("10 93 96 90");
  return {request.value};
}

bool turns_off(const Option& option) {
  return is_off(option.keyword) || option.keyword == "FalseM" ||
         (option.label != nullptr && !option.label->translation.empty() && is_off(option.label->translation));
}

}  // namespace

VendorFeatures::VendorFeatures(const Model& ppd, const std::vector<Mapping>& mappings)
    : ppd_(ppd), defaults_(ppd.defaults()), routes_(routes_in(ppd, mappings)), installed_(ppd) {
  if (!ppd.reading().library().fields().color_device)
    std::erase_if(routes_, [](const Route& route) { return route.request.name == kColourMode; });
}

std::vector<const Route*> VendorFeatures::routes_for(const Request& request) const {
  std::vector<const Route*> found;
  for (const auto value : values_that_do(request)) {
    for (const auto& route : routes_) {
      if (route.request.name == request.name && route.request.value == value) found.push_back(&route);
    }
  }
  return found;
}

VendorFeatures::Answer VendorFeatures::find(const Request& request) const {
  if (const Route* own = request.name == kColourMode ? deciding_route(defaults_, request.name) : nullptr;
      own != nullptr && own->request == request)
    return {Answer::Kind::Found, own->choices};
  Answer best;
  for (const Route* route : routes_for(request)) {
    if (auto answer = follow(*route); answer.kind > best.kind) best = std::move(answer);
    if (best.is_found()) break;
  }
  return best;
}

// Paper and trays are the user's to choose, and so are never changed for a request.
VendorFeatures::Answer VendorFeatures::follow(const Route& route) const {
  Answer answer{Answer::Kind::NotInstalled, route.choices};
  const bool is_idle_anyway = is_one_of(route.request.value, {"one-sided", "color"});
  if (!is_idle_anyway &&
      std::ranges::none_of(route.choices, [&](Choice one) { return sends_something(ppd_, one); }))
    return {Answer::Kind::SendsNothing, route.choices};
  Choices selected = defaults_;
  for (const Choice choice : route.choices) selected[choice.feature] = choice.option;
  for (const Choice choice : route.choices) {
    if (!installed_.units_against(selected, choice).empty()) return answer;
  }
  for (const Choice choice : route.request.name == kFinishings ? route.choices : std::vector<Choice>()) {
    for (const Choice reason : installed_.against(selected, choice)) {
      const auto keyword = ppd_.features()[reason.feature].keyword;
      const auto topic = meaning_of(keyword).topic;
      if (std::ranges::count(answer.choices, reason.feature, &Choice::feature) > 0 || topic == Topic::Paper ||
          topic == Topic::Tray || topic == Topic::Colour || topic == Topic::Account)
        continue;
      const auto other = way_around(selected, reason.feature);
      if (!other && keyword == "OutputBin") return {Answer::Kind::NotInstalled, route.choices};
      if (!other) continue;
      selected[other->feature] = other->option;
      answer.choices.push_back(*other);
    }
  }
  answer.kind = Answer::Kind::Found;
  return answer;
}

// An option of the feature that nothing forbids. It adds no staple, holes or fold that nobody asked for.
std::optional<Choice> VendorFeatures::way_around(const Choices& selected, std::size_t feature) const {
  std::optional<Choice> found;
  const bool finishes = std::ranges::any_of(routes_, [&](const Route& route) {
    return route.request.name == kFinishings && route.choices.front().feature == feature;
  });
  for (Choice choice{feature, 0}; choice.option < ppd_.features()[feature].options.size(); ++choice.option) {
    const auto reasons = installed_.against(selected, choice);
    const auto is_firm = [&](Choice reason) {
      const auto topic = meaning_of(ppd_.features()[reason.feature].keyword).topic;
      return ppd_.features()[reason.feature].is_installable ||
             (topic != Topic::Paper && topic != Topic::Tray);
    };
    if (std::ranges::any_of(reasons, is_firm) || !ppd_.option(choice).code) continue;
    if (turns_off(ppd_.option(choice))) return choice;
    if (!found && !finishes) found = choice;
  }
  return found;
}

// Of two features for the same thing, the one whose code is sent last has its way.
const Route* VendorFeatures::deciding_route(const Choices& choices, const std::string& name) const {
  const auto rank = [&](const Route& route) {
    const Choice choice = route.choices.front();
    const Order* order = ppd_.order(ppd_.features()[choice.feature].keyword);
    return std::tuple(sends_something(ppd_, choice), route.request.value == "monochrome",
                      order != nullptr ? order->number() : 0);
  };
  const Route* last = nullptr;
  for (const auto& route : routes_) {
    const auto is_chosen = [&](Choice choice) { return choices[choice.feature] == choice.option; };
    if (route.request.name == name && route.request.value != "two-sided" &&
        std::ranges::all_of(route.choices, is_chosen) && (last == nullptr || rank(route) > rank(*last)))
      last = &route;
  }
  return last;
}

bool VendorFeatures::is_met(const Choices& choices, const Request& request) const {
  if (request.name == kFinishings) {
    return std::ranges::any_of(routes_for(request), [&](const Route* route) {
      return std::ranges::all_of(route->choices,
                                 [&](Choice one) { return choices[one.feature] == one.option; });
    });
  }
  const Route* route = deciding_route(choices, request.name);
  if (route == nullptr || !sends_something(ppd_, route->choices.front()))
    return is_one_of(request.value, {"one-sided", "color"});
  return route->request == request;
}

std::vector<Choice> VendorFeatures::selected_by(const Request& request) const {
  if (request.name == kFinishings) {
    if (ppd_.document().first({"cupsIPPFinishings", request.value}) != nullptr)
      return choices_in(ppd_, ppd_.fact("cupsIPPFinishings", request.value).value);
    const auto known = built_in_finishings(ppd_);
    const auto own = std::ranges::find(known, request, &Route::request);
    return own != known.end() ? own->choices : std::vector<Choice>();
  }
  std::vector<Choice> choices;
  for (const auto& mark : ppd_.reading().library().marks_by_cupsd(job_option(request.name, request.value))) {
    if (const auto choice = ppd_.find_choice(mark.option, original_name(mark.choice)))
      choices.push_back(*choice);
  }
  return choices;
}

bool VendorFeatures::works(const Request& request) const {
  const auto own = selected_by(request);
  Choices choices = defaults_;
  for (const Choice choice : own) choices[choice.feature] = choice.option;
  const auto is_allowed = [&](Choice choice) { return installed_.units_against(choices, choice).empty(); };
  const bool is_done =
      request.name == kFinishings || request.name == "collate" ? !own.empty() : is_met(choices, request);
  return is_done && std::ranges::all_of(own, is_allowed);
}

std::vector<const Feature*> VendorFeatures::could_be_meant(const Request& request) const {
  const auto kind = request.kind();
  std::vector<const Feature*> found;
  for (const auto& feature : ppd_.features()) {
    if (feature.is_installable || feature.options.size() < 2) continue;
    const auto meaning = meaning_of(feature.keyword);
    const auto name = lower_case(feature.keyword);
    if ((kind == "sides" && meaning.has(kSidesSwitch)) ||
        (kind == "colour" && meaning.has(kColourSwitch) && ppd_.reading().library().fields().color_device) ||
        (kind == "staple" && meaning.has(kStapleSwitch)) || (kind == "punch" && meaning.has(kPunchSwitch)) ||
        (kind == "fold" && meaning.topic == Topic::Finishing && contains(name, "fold") &&
         !contains(name, "folder")))
      found.push_back(&feature);
  }
  return found;
}

std::vector<Route> built_in_finishings(const Model& ppd) {
  std::vector<Route> routes;
  if (!ppd.all_facts("cupsIPPFinishings").empty()) return routes;
  for (const auto& [number, feature, option] : kBuiltIn) {
    if (const auto choice = ppd.find(feature) != nullptr ? choice_called(ppd, feature, option) : std::nullopt)
      routes.push_back({{kFinishings, std::string(number)}, {*choice}});
  }
  return routes;
}

bool has_built_in_finishings(std::string_view feature) {
  return std::ranges::count(kBuiltIn, feature, &BuiltInFinishing::feature) > 0;
}

}  // namespace winppd

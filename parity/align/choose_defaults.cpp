#include <fmt/core.h>

#include "attrs/model/selection.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/limits.hpp"
#include "filter/text/vocabulary.hpp"
#include "parity/align/steps.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/options/cups_options.hpp"
#include "parity/options/vendor_features.hpp"

namespace winppd {
namespace {

std::string advice_on(const Model& ppd, std::string_view name) {
  for (const auto& option : ppd.reading().library().options()) {
    if (!equal_ignoring_case(option.keyword, name)) continue;
    std::vector<std::string_view> choices;
    for (const auto& choice : option.choices) {
      if (choice.keyword != "Custom") choices.push_back(choice.keyword);
    }
    return "choose one of " + join(choices, ", ");
  }
  auto names = standard_option_names();
  for (const auto& feature : ppd.features()) names.emplace_back(feature.keyword);
  const auto near = nearest_word(name, names);
  if (near == "sides" && name == near)
    return "choose one-sided, two-sided-long-edge or two-sided-short-edge, if the printer has them";
  if (!near.empty() && near != name) return fmt::format("did you mean {}?", near);
  return "`winppd show` lists the features, and `lpadmin -o` sets the queue's other attributes";
}

void check_custom_value(const Model& ppd, std::string_view name, std::string_view value) {
  // The library cuts a default at a slash, and at the length of a keyword.
  if (value.size() <= limits::kLibraryKeyword && std::ranges::none_of(value, is_control) &&
      value.find_first_of("\"/") == std::string_view::npos)
    return;
  ppd.document().refuse(
      {}, "bad-option",
      fmt::format(
          "a PPD cannot hold that value of {} as a default: it may have {} characters, and no quote or slash",
          name, limits::kLibraryKeyword));
}

// Never empty. The keys may point into `value`.
std::vector<Key> options_meant(const Model& ppd, std::string_view name, std::string_view value) {
  const auto text = job_option(name, value);
  std::vector<Key> keys;
  for (const auto& [feature, choice] : ppd.reading().library().marks_of(text)) {
    if (choice == "Custom" && is_custom_value(value)) {
      check_custom_value(ppd, name, value);
      return {{feature, value}};
    }
    keys.push_back({feature, original_name(choice)});
  }
  for (const auto choice : keys.empty() ? choices_for(ppd, text) : std::vector<Choice>()) {
    if (const Fact code = ppd.option(choice).code) keys.push_back(key_of(*code.entry));
  }
  std::erase_if(keys, [&](const Key& key) {
    return ppd.document().first(key) == nullptr || key.keyword == "CustomPageSize";
  });
  if (keys.empty())
    ppd.document().refuse({}, "bad-option",
                          fmt::format("-o {} selects no option of this PPD; {}", text, advice_on(ppd, name)));
  return keys;
}

class Chooser {
 public:
  Chooser(Round& round, OptionValues& queue_defaults)
      : round_(round), ppd_(round.model), queue_(queue_defaults), vendors_(ppd_) {}

  void start_as_windows() {
    release("InputSlot");
    std::erase_if(queue_, [](const auto& one) {
      const auto topic = meaning_of(one.first).topic;
      return topic == Topic::Tray || (topic == Topic::Colour && one.first != kColourMode) ||
             is_one_of(lower_case(one.first), {"outputorder", "page-delivery", "multiple-document-handling"});
    });
    if (ppd_.reading().library().fields().color_device) follow_colour(ppd_.defaults());
  }

  void choose(const std::string& name, const std::string& value) {
    const auto options = ppd_.reading().library().options();
    const auto own = std::ranges::find_if(
        options, [&](const LibraryPpd::Option& option) { return equal_ignoring_case(option.keyword, name); });
    if (value.empty()) return set(name, "");
    if (equal_ignoring_case(name, "collate")) return choose_collation(checked(name, value));
    if (name == kColourMode) return choose_colour(checked(name, value));
    if (name == "cupsEvenDuplex")
      return round_.edits.set({name}, checked(name, value) == "true" ? "True" : "False");
    if (own != options.end() && value == "Unknown") {
      make_default(round_, {own->keyword, value});
      return release(own->keyword);
    }
    if (own == options.end() && is_standard_option(name)) return set(name, checked(name, value));
    if (own == options.end() && choose_vendors_sides(name, value)) return;
    for (const auto& key : options_meant(ppd_, name, value)) choose_in_ppd(key);
    if (const auto choice = choice_called(ppd_, name, value)) {
      auto choices = ppd_.defaults();
      choices[choice->feature] = choice->option;
      const auto switch_to_colour = vendors_.find({kColourMode, "color"});
      if (switch_to_colour.is_found() && switch_to_colour.choices.front().feature == choice->feature)
        follow_colour(choices);
    }
  }

 private:
  [[nodiscard]] std::string checked(const std::string& name, const std::string& value) const try {
    return standard_value(name, value);
  } catch (const std::runtime_error& error) {
    ppd_.document().refuse({}, "bad-option", error.what());
  }

  // cupsd ignores the case of a name, and its filters know each of theirs in one spelling.
  void set(std::string name, const std::string& value) {
    for (const auto& known : standard_option_names()) {
      if (equal_ignoring_case(known, name)) name = known;
    }
    std::erase_if(queue_, [&](const auto& one) { return equal_ignoring_case(one.first, name); });
    if (!value.empty()) queue_[name] = value;
  }

  void choose_in_ppd(Key key) {
    if (key.keyword == "PageRegion") key.keyword = "PageSize";
    if (make_default(round_, key))
      round_.draft.note(ppd_.fact(fmt::format("Default{}", key.keyword)).entry, "option",
                        fmt::format("wrote *Default{}: {}", key.keyword, key.option), Basis::Documented);
    release(key.keyword);
  }

  // For a PPD whose feature for sides has a name that cupsd does not know.
  bool choose_vendors_sides(const std::string& name, const std::string& value) {
    const OptionValues as_sides{{"None", "one-sided"},
                                {"DuplexNoTumble", "two-sided-long-edge"},
                                {"DuplexTumble", "two-sided-short-edge"}};
    const bool is_duplex = is_one_of(name, {"Duplex", "JCLDuplex"}) && as_sides.contains(value);
    const Request request{kSides, is_duplex ? as_sides.at(value) : value};
    if ((name != kSides && !is_duplex) || !vendors_.selected_by(request).empty()) return false;
    const auto answer = vendors_.find(request);
    if (answer.choices.empty()) return false;
    for (const Choice choice : answer.choices) choose_in_ppd(ppd_.key(choice));
    set(kSides, "");
    return true;
  }

  // Takes out of the queue's defaults what would overrule the PPD's default of this feature.
  void release(std::string_view feature) {
    const auto is_size = [](std::string_view name) { return is_one_of(name, {"PageSize", "PageRegion"}); };
    for (const auto& option : OptionValues(queue_)) {
      const auto listed = replace_all(option.second, ",", "\n");
      auto parts = lines_of(listed);
      const auto overrules = [&](std::string_view part) {
        return equal_ignoring_case(option.first, feature) ||
               std::ranges::any_of(
                   ppd_.reading().library().marks_of(job_option(option.first, part)), [&](const auto& mark) {
                     return mark.option == feature || (is_size(mark.option) && is_size(feature));
                   });
      };
      if (!is_one_of(option.first, {kColourMode, "print-quality"}) && std::erase_if(parts, overrules) > 0)
        set(option.first, join(parts, ","));
    }
  }

  // A PDF job cannot turn off collation that is the PPD's default, but it can overrule the queue's.
  void choose_collation(const std::string& value) {
    if (ppd_.find_choice("Collate", "False")) make_default(round_, {"Collate", "False"});
    set("collate", value == "true" ? value : "");
    set("multiple-document-handling", "");
  }

  void choose_colour(const std::string& mode) {
    set(kColourMode, mode);
    if (const auto colour = vendors_.find({kColourMode, "color"}); mode == "color" && colour.is_found()) {
      const Key key = ppd_.key(colour.choices.front());
      vendors_.is_met(ppd_.defaults(), {kColourMode, mode}) ? release(key.keyword) : choose_in_ppd(key);
    }
  }

  void follow_colour(const Choices& choices) {
    const auto mode = queue_.find(kColourMode);
    if (mode != queue_.end() && mode->second == "monochrome" &&
        vendors_.is_met(choices, {kColourMode, "color"}))
      mode->second = "color";
  }

  Round& round_;
  const Model& ppd_;
  OptionValues& queue_;
  VendorFeatures vendors_;
};

}  // namespace

bool make_default(Round& round, const Key& option) {
  std::vector<std::string> keywords{"Default" + std::string(option.keyword)};
  if (is_one_of(option.keyword, {"PageSize", "PageRegion"}))
    keywords = {"DefaultPageSize", "DefaultPageRegion", "DefaultImageableArea", "DefaultPaperDimension"};
  const auto old_value = round.model.fact(keywords.front()).value;
  const bool is_new = (is_custom_value(old_value) ? old_value : name_in(old_value)) != option.option;
  for (const auto& keyword : keywords) {
    const Fact old = round.model.fact(keyword);
    if (is_new && (old || keyword == keywords.front()))
      round.edits.set({keyword}, std::string(option.option));
  }
  return is_new;
}

void choose_options(Round& round, const OptionValues& options, OptionValues& queue_defaults) {
  Chooser chooser(round, queue_defaults);
  for (const auto& [name, value] : options) chooser.choose(name, value);
}

void release_for_windows(Round& round, OptionValues& queue_defaults) {
  Chooser(round, queue_defaults).start_as_windows();
}

}  // namespace winppd

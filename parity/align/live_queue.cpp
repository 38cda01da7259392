// The defaults of a queue that is in use: those of its PPD, and its own, which overrule them.
#include <fmt/core.h>

#include "attrs/library/job_options.hpp"
#include "attrs/prepare/keywords.hpp"
#include "parity/align/steps.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/jobs/vendor_features.hpp"

namespace winppd {
namespace {

// The defaults that CUPS prints by. PageRegion follows the page size.
OptionValues defaults_of(const LibraryPpd& ppd) {
  OptionValues defaults;
  for (const auto& option : ppd.options()) {
    const auto chosen = option.default_choice;
    const bool is_offered = std::ranges::any_of(option.choices, [&](const LibraryPpd::Choice& choice) {
      return equal_ignoring_case(choice.keyword, chosen);
    });
    if (option.keyword != "PageRegion" && (is_offered || is_custom_value(chosen)))
      defaults.emplace(option.keyword, original_name(chosen));
  }
  return defaults;
}

class Chooser {
 public:
  Chooser(Round& round, const AlignGoal& goal, std::vector<QueueDefault>& wanted)
      : round_(round), ppd_(round.model), wanted_(wanted), present_(goal.queue_defaults.value_or("")) {}

  void start_as_windows() {
    release("InputSlot");
    for (const auto& option : present_.all()) {
      const auto topic = meaning_of(option.name).topic;
      const bool starts_otherwise =
          topic == Topic::Tray || (topic == Topic::Colour && option.name != kColourMode) ||
          is_one_of(lower_case(option.name), {"outputorder", "page-delivery", "multiple-document-handling"});
      if (starts_otherwise) set(option.name, "");
    }
    if (present_.find(kColourMode.data()) == "monochrome" && ppd_.reading().library().fields().color_device &&
        does_as_asked(ppd_, ppd_.defaults(), kColourMode, "color"))
      set(kColourMode, "color");
  }

  void choose(const std::string& name, const std::string& value) {
    const auto options = ppd_.reading().library().options();
    const auto own = std::ranges::find_if(
        options, [&](const LibraryPpd::Option& option) { return equal_ignoring_case(option.keyword, name); });
    if (value.empty()) return set(name, "");
    if (equal_ignoring_case(name, "collate")) return choose_collation(value);
    if (name == kColourMode) return choose_colour(value);
    if (name == "cupsEvenDuplex")
      return round_.edits.set({name}, checked_switch(name, value) ? "True" : "False");
    if (own != options.end() && value == "Unknown") {
      make_default(round_, {own->keyword, value});
      return release(own->keyword);
    }
    if (own == options.end() && is_standard_option(name)) return set(name, value);
    const auto text = job_option(name, value);
    choose_defaults(round_, text);
    for (const auto& mark : ppd_.reading().library().marks_of(text)) release(mark.option);
    if (own != options.end() && meaning_of(name).has(kColourSwitch)) follow_colour(own->keyword, value);
  }

  // Only what differs from the queue's present state is left.
  void finish() {
    std::erase_if(wanted_, [&](const QueueDefault& one) {
      return present_.find(replace_all(one.name, "-default", "").c_str()).value_or("") == one.value;
    });
  }

 private:
  static constexpr std::string_view kColourMode = "print-color-mode";

  void set(std::string_view name, std::string_view value) {
    const auto full = fmt::format("{}-default", name);
    std::erase_if(wanted_, [&](const QueueDefault& one) { return equal_ignoring_case(one.name, full); });
    wanted_.push_back({full, std::string(value)});
  }

  [[nodiscard]] bool checked_switch(std::string_view name, std::string_view value) const {
    const auto is_on = parse_boolean(value);
    if (!is_on) ppd_.document().refuse({}, "bad-option", fmt::format("-o {} takes true or false", name));
    return *is_on;
  }

  // Takes out of the queue's defaults what would overrule the PPD's default of this feature.
  void release(std::string_view feature) {
    const auto is_size = [](std::string_view name) { return is_one_of(name, {"PageSize", "PageRegion"}); };
    for (const auto& option : present_.all()) {
      const auto listed = replace_all(option.value, ",", "\n");
      auto parts = lines_of(listed);
      const auto overrules = [&](std::string_view part) {
        return equal_ignoring_case(option.name, feature) ||
               std::ranges::any_of(
                   ppd_.reading().library().marks_of(job_option(option.name, part)), [&](const auto& mark) {
                     return mark.option == feature || (is_size(mark.option) && is_size(feature));
                   });
      };
      if (option.name != kColourMode && std::erase_if(parts, overrules) > 0)
        set(option.name, join(parts, ","));
    }
  }

  // A PDF job cannot turn off collation that is the PPD's default, but it can overrule the queue's.
  void choose_collation(std::string_view value) {
    if (ppd_.find_choice("Collate", "False")) make_default(round_, {"Collate", "False"});
    set("collate", checked_switch("collate", value) ? "true" : "");
    set("multiple-document-handling", "");
  }

  // cupsd maps grey to the vendor's feature, but never colour.
  void choose_colour(std::string_view mode) {
    if (!is_one_of(mode, {"color", "monochrome", "auto"}))
      ppd_.document().refuse({}, "bad-option", "-o print-color-mode takes color, monochrome or auto");
    set(kColourMode, mode);
    const auto vendors = mode == "color" ? vendor_feature_for(ppd_, kColourMode, mode) : std::nullopt;
    if (!vendors || vendors->option == nullptr) return;
    release(vendors->feature->keyword);
    if (!does_as_asked(ppd_, ppd_.defaults(), kColourMode, mode))
      make_default(round_, {vendors->feature->keyword, vendors->option->keyword});
  }

  void follow_colour(std::string_view feature, std::string_view option) {
    auto choices = ppd_.defaults();
    if (const auto choice = ppd_.find_choice(feature, option)) choices[choice->feature] = choice->option;
    if (present_.find(kColourMode.data()) == "monochrome" &&
        does_as_asked(ppd_, choices, kColourMode, "color"))
      set(kColourMode, "color");
  }

  Round& round_;
  const Model& ppd_;
  std::vector<QueueDefault>& wanted_;
  JobOptions present_;
};

}  // namespace

void keep_choices(Round& round, const LibraryPpd& before) {
  auto now = defaults_of(round.model.reading().library());
  for (const auto& [feature, option] : defaults_of(before)) {
    const bool is_still_there =
        is_custom_value(option) || round.model.document().first({feature, option}) != nullptr;
    if (!equal_ignoring_case(now[feature], option) && is_still_there) make_default(round, {feature, option});
  }
}

void choose_for_queue(Round& round, const AlignGoal& goal, std::vector<QueueDefault>& defaults) {
  Chooser chooser(round, goal, defaults);
  if (goal.windows_defaults) chooser.start_as_windows();
  for (const JobOptions options(goal.options); const auto& option : options.all())
    chooser.choose(replace_all(option.name, "-default", ""), option.value);
  chooser.finish();
}

std::vector<DefaultChange> changed_defaults(const LibraryPpd& before, const LibraryPpd& after,
                                            const std::string& present,
                                            const std::vector<QueueDefault>& defaults) {
  std::vector<DefaultChange> changes;
  auto old_ones = defaults_of(before);
  auto new_ones = defaults_of(after);
  const auto options = after.options();
  for (const auto& option : before.options()) {
    const std::string name(option.keyword);
    const bool stays = std::ranges::count(options, name, &LibraryPpd::Option::keyword) > 0;
    if (!equal_ignoring_case(old_ones[name], new_ones[name]) && stays)
      changes.push_back({name, old_ones[name], new_ones[name]});
  }
  const JobOptions old_defaults(present);
  for (const auto& [name, value] : values_of(defaults))
    changes.push_back({name + "-default", std::string(old_defaults.find(name.c_str()).value_or("")), value});
  return changes;
}

}  // namespace winppd

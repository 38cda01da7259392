#include "parity/align/connect_options.hpp"

#include <fmt/core.h>

#include <cups/ipp.h>
#include <map>

#include "parity/checks/checks.hpp"

namespace winppd {
namespace {

class Connector {
 public:
  Connector(Round& round, const CureGoal& goal, QueueCure& cure)
      : round_(round), ppd_(round.model), goal_(goal), cure_(cure), vendors_(ppd_, goal.mappings) {}

  void run() {
    connect_sides();
    connect_colour();
    const bool collates = connect_collation();
    if (connect_finishings() && !collates)
      cure_.notes.emplace_back(
          "The printer cannot collate by itself, so all copies of a job share one staple. Print each copy as "
          "a job of its own.");
  }

 private:
  void note(const Request& request, const std::vector<Choice>& choices) {
    round_.draft.note(
        ppd_.features()[choices.front().feature].header, "connected",
        fmt::format("{}={} now selects {}", request.name, request.value, choices_text(ppd_, choices)),
        Basis::Documented);
  }

  // cupsd knows only a few names, so a feature of such a name repeats the vendor's code behind it. The choice
  // that is the vendor's default comes first and has no code, so that a job can still type the vendor's own
  // option.
  struct Repeater {
    std::vector<PpdEdits::NewOption> options;
    const Order* last = nullptr;
  };

  bool repeat(Repeater& feature, const Request& request, PpdEdits::NewOption option) {
    const auto answer = vendors_.find(request);
    if (!answer.is_found()) return false;
    for (const Choice choice : answer.choices) {
      const Order* order = ppd_.order(ppd_.features()[choice.feature].keyword);
      if (order == nullptr || (feature.last != nullptr &&
                               (order->section == "JCLSetup") != (feature.last->section == "JCLSetup")))
        return false;
      if (feature.last == nullptr || order->number() > feature.last->number()) feature.last = order;
      const bool is_default = ppd_.defaults()[choice.feature] == choice.option;
      if (const Fact code = ppd_.option(choice).code;
          code && (choice == answer.choices.front() || !is_default))
        option.code.append(option.code.empty() || order->section == "JCLSetup" ? "" : "\n")
            .append(code.entry->value);
    }
    const bool is_default = vendors_.is_met(ppd_.defaults(), request);
    if (is_default) option.code.clear();
    feature.options.insert(is_default ? feature.options.begin() : feature.options.end(), std::move(option));
    if (!is_default) note(request, answer.choices);
    return true;
  }

  void append(const Repeater& feature, const std::string& keyword, std::string_view label) {
    round_.edits.append_feature(keyword, label,
                                fmt::format("{} {}", feature.last->number() + 1, feature.last->section),
                                feature.options);
  }

  void connect_sides() {
    for (const auto* name : {"Duplex", "JCLDuplex", "EFDuplex", "EFDuplexing", "KD03Duplex"}) {
      if (ppd_.find(name) != nullptr) return;
    }
    Repeater feature;
    if (!repeat(feature, {kSides, "two-sided-long-edge"}, {"DuplexNoTumble", "Long Edge"})) return;
    repeat(feature, {kSides, "two-sided-short-edge"}, {"DuplexTumble", "Short Edge"});
    if (!repeat(feature, {kSides, "one-sided"}, {"None", "Off"})) feature.options.push_back({"None", "Off"});
    // With a default such as a booklet, none of the three is what the queue does now.
    const auto idle = std::ranges::find(feature.options, "", &PpdEdits::NewOption::code);
    if (idle == feature.options.end())
      feature.options.insert(feature.options.begin(), {"Default", "As the other options say"});
    else
      std::iter_swap(feature.options.begin(), idle);
    append(feature, feature.last->section == "JCLSetup" ? "JCLDuplex" : "Duplex", "Two-Sided");
  }

  // Without a feature of this name, CUPS repeats the pages in one job. Answers whether the printer collates.
  bool connect_collation() {
    if (ppd_.find("Collate") != nullptr) return true;
    Repeater feature;
    if (parse_boolean(ppd_.fact("cupsManualCopies").value).value_or(false) ||
        !repeat(feature, {"collate", "true"}, {"True", "On"}))
      return false;
    feature.options.insert(feature.options.begin(), {"False", "Off"});
    append(feature, "Collate", "Collate");
    return true;
  }

  void write_preset(const Request& request, const std::vector<Choice>& choices) {
    const Cure preset = checks::colour_preset(request.value, starred(ppd_, choices));
    round_.edits.set({preset.keyword, preset.option}, preset.value, preset.quotes);
    note(request, choices);
  }

  // A preset is for every job with that mode, and so also for one that only has the queue's default.
  void connect_colour() {
    const Request grey{kColourMode, "monochrome"};
    const Request colour{kColourMode, "color"};
    const auto to_grey = vendors_.find(grey);
    const auto to_colour = vendors_.find(colour);
    const auto is_vendors = [](const Fact& preset) {
      return contains(preset.value, "preset.quality") && !preset.entry->option.starts_with("winppd");
    };
    if (!to_grey.is_found() || std::ranges::any_of(ppd_.all_facts("APPrinterPreset"), is_vendors)) return;
    auto& defaults = cure_.queue_defaults;
    const auto mode = defaults.contains(kColourMode) ? defaults.at(kColourMode) : "";
    const bool starts_grey = vendors_.is_met(ppd_.defaults(), grey);
    if (starts_grey ? !to_colour.is_found() : vendors_.works(grey)) return;
    if (is_colour_in_doubt(ppd_, vendors_,
                           {.queue_defaults = defaults, .is_colour_chosen = goal_.is_colour_chosen})) {
      cure_.notes.push_back(fmt::format(
          "{} is not connected yet, as the queue's default is {} and its PPD's is {}. Say which you want, "
          "with -o print-color-mode=color or -o print-color-mode=monochrome.",
          starts_grey ? "Colour" : "Grey", starts_grey ? "colour" : "grey", starts_grey ? "grey" : "colour"));
      return;
    }
    write_preset(grey, to_grey.choices);
    if (!starts_grey && mode == grey.value && !contains(goal_.live.value_or(""), "winppdMonochrome"))
      cure_.notes.emplace_back(
          "The queue's default of grey now holds for every job. Before, some jobs ignored it.");
    if (!starts_grey) return;
    write_preset(colour, to_colour.choices);
    if (defaults.emplace(kColourMode, grey.value).second && ppd_.gets_postscript())
      defaults.emplace(kKeepsColours, "srgb_8");
  }

  // One line turns off all of cupsd's own, so those are written out. 3 is never mapped: lp always sends it,
  // and it would overrule a typed choice. Answers whether the queue staples.
  bool connect_finishings() {
    std::map<int, std::vector<Choice>> lines;
    bool staples = false;
    for (const auto& request : all_requests()) {
      if (request.name != kFinishings) continue;
      const bool is_taught = std::ranges::count(goal_.mappings, request, &Mapping::request) > 0;
      const auto answer = vendors_.find(request);
      staples = staples || (answer.is_found() && request.kind() == "staple");
      const auto present = vendors_.selected_by(request);
      if (!answer.is_found() || (!present.empty() && !is_taught) || present == answer.choices) continue;
      lines[std::stoi(request.value)] = answer.choices;
      note(request, answer.choices);
    }
    if (lines.empty()) return staples;
    for (const auto& [request, choices] : built_in_finishings(ppd_))
      lines.try_emplace(std::stoi(request.value), choices);
    for (const auto& [number, choices] : lines) {
      const auto option = std::to_string(number);
      if (ppd_.fact("cupsIPPFinishings", option)) {
        round_.edits.set({"cupsIPPFinishings", option}, starred(ppd_, choices), Quotes::With);
      } else {
        round_.edits.append({.keyword = "cupsIPPFinishings",
                             .option = option,
                             .translation = ippEnumString(kFinishings, number),
                             .value = starred(ppd_, choices),
                             .quoted = true});
      }
    }
    return staples;
  }

  Round& round_;
  const Model& ppd_;
  const CureGoal& goal_;
  QueueCure& cure_;
  VendorFeatures vendors_;
};

}  // namespace

bool is_colour_in_doubt(const Model& ppd, const VendorFeatures& vendors, const CureGoal& goal) {
  const auto mode = goal.queue_defaults.find(kColourMode);
  if (mode == goal.queue_defaults.end()) return false;
  if (vendors.is_met(ppd.defaults(), {kColourMode, "monochrome"})) return mode->second != "monochrome";
  return mode->second == "monochrome" && cupsd_imposes_grey(ppd) && !goal.is_colour_chosen;
}

void connect_options(Round& round, const CureGoal& goal, QueueCure& cure) {
  Connector(round, goal, cure).run();
}

}  // namespace winppd

#include <fmt/core.h>

#include "parity/align/steps.hpp"
#include "parity/checks/checks.hpp"

namespace winppd {
namespace {

// With no tray marked, CUPS sends *PageSize and leaves the tray to the printer.
void select_tray_automatically(Round& round, Comparison& comparison) {
  for (const std::string feature : {"InputSlot", "ManualFeed"}) {
    const Piece* sent = comparison.cups_job().find(Part::Feature, feature);
    const Entry* entry = round.model.fact("Default" + feature).entry;
    const auto* option = comparison.cups_option(feature);
    const bool is_marked =
        sent != nullptr ||
        (option != nullptr && comparison.cups_choice({feature, option->default_choice}) != nullptr);
    if (!is_marked || (feature == "ManualFeed" && round.model.find(feature) != nullptr)) continue;
    // Where a tray has that name, the default would select it.
    if (comparison.cups_choice({feature, "Unknown"}) != nullptr) continue;
    round.edits.set({"Default" + feature}, "Unknown");
    round.draft.note(entry, "default-tray",
                     fmt::format("wrote *Default{}: Unknown, so that the printer selects the tray", feature),
                     Basis::Observed);
  }
}

void collate(Round& round) {
  const auto on = round.model.find_choice("Collate", "True");
  if (!on || round.model.defaults()[on->feature] == on->option ||
      windows_choices(round.model, {})[on->feature] != on->option)
    return;
  round.edits.set({"DefaultCollate"}, "True");
  round.draft.note(round.model.fact("DefaultCollate").entry, "collate", "wrote *DefaultCollate: True",
                   Basis::Documented);
}

// Windows sorts DocumentSetup and AnySetup together, and sends what has no order after all that has.
void sort_as_windows(Round& round, const Comparison& comparison) {
  const Model& ppd = round.model;
  const auto order_of = [&](const Feature& feature) {
    const Order* own = ppd.order(feature, feature.default_option());
    return own != nullptr ? own : ppd.order(feature.keyword);
  };
  std::int64_t last = 0;
  auto first_anywhere = std::numeric_limits<std::int64_t>::max();
  for (const auto& [target, order] : ppd.document().orders) {
    last = std::max(last, order.value.truncated());
    if (order.section == "AnySetup") first_anywhere = std::min(first_anywhere, order.value.truncated());
  }
  for (const auto& feature : ppd.features()) {
    const auto* option = comparison.cups_option(feature);
    if (feature.header == nullptr || option == nullptr) continue;
    const Order* order = order_of(feature);
    const auto number = order != nullptr ? order->value.truncated() : ++last;
    std::string_view section = feature.header->keyword == "JCLOpenUI" ? "JCLSetup" : "AnySetup";
    if (order != nullptr && (order->section != "DocumentSetup" || number <= first_anywhere))
      section = order->section;
    if (order != nullptr && section == option->section && number == static_cast<std::int64_t>(option->order))
      continue;
    round.edits.set_order(feature, fmt::format("{} {}", number, section));
    round.draft.note(feature.header, order != nullptr ? "section-order" : "unordered-feature",
                     fmt::format("gave *{} {} {}", feature.keyword, number, section),
                     order != nullptr ? Basis::Assumed : Basis::Observed);
  }
}

void end_with_ctrl_d(Round& round, Comparison& comparison) {
  if (checks::ctrl_d(comparison).empty()) return;
  const Fact end = round.model.fact("JCLEnd");
  round.edits.set({"JCLEnd"}, "<04>" + std::string(end.value), Quotes::With);
  round.draft.note(end.entry, "ctrl-d", "put Ctrl-D at the start of *JCLEnd", Basis::Observed);
}

}  // namespace

void open_resolution(Round& round) {
  const Feature* feature = round.model.find("Resolution");
  if (feature == nullptr || feature->header != nullptr) return;
  const Entry& chosen = *feature->default_option().code.entry;
  const auto starred = name_of({chosen.keyword});
  round.edits.append(
      {.keyword = "OpenUI", .option = starred, .translation = "Resolution", .value = "PickOne"});
  if (const Order* order = round.model.order("Resolution")) {
    round.draft.editor.drop(*order->entry);
    round.edits.append({.keyword = "OrderDependency",
                        .value = fmt::format("{} {} {}", order->value.truncated(), order->section, starred)});
  }
  const auto default_keyword = "Default" + std::string(chosen.keyword);
  if (const Entry* old = round.model.fact(default_keyword).entry) round.draft.editor.drop(*old);
  round.edits.append({.keyword = default_keyword, .value = chosen.option});
  for (const auto& option : feature->options) {
    if (option.code.entry->keyword != chosen.keyword) continue;
    round.draft.editor.drop(*option.code.entry);
    round.edits.append(*option.code.entry);
  }
  round.edits.append({.keyword = "CloseUI", .value = starred});
  round.draft.note(&chosen, "feature-list",
                   fmt::format("put {} into an *OpenUI block, without which CUPS does not send it", starred),
                   Basis::Observed);
}

void take_windows_defaults(Round& round, const IgnoredCodes& ignored) {
  Comparison comparison(round.model);
  if (comparison.cups.refusal()) return;
  if (!ignored.contains("default-tray")) select_tray_automatically(round, comparison);
  if (!ignored.contains("collate")) collate(round);
  if (!ignored.contains("unordered-feature")) sort_as_windows(round, comparison);
  if (!ignored.contains("ctrl-d")) end_with_ctrl_d(round, comparison);
}

}  // namespace winppd

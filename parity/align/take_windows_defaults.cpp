#include <fmt/core.h>

#include "attrs/model/custom_values.hpp"
#include "attrs/model/selection.hpp"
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

// Windows starts with collation on, and with its conflicts resolved. The paper depends on the machine, and
// stays.
void start_as_windows(Round& round, const Comparison& comparison, const IgnoredCodes& ignored) {
  const Model& ppd = round.model;
  const Choices fresh = fresh_choices(ppd);
  for (const auto& feature : ppd.features()) {
    const Option* option = selected_item(ppd, fresh, feature.keyword).option;
    const std::string_view code = feature.keyword == "Collate" ? "collate" : "conflict";
    // Windows mistakes one resolution for another of the same dots per inch, which is not to be copied.
    if (option == nullptr || option == &feature.default_option() || !option->code || ignored.contains(code) ||
        is_one_of(feature.keyword, {"PageSize", "Resolution"}) || has_custom_default(ppd, feature.keyword) ||
        comparison.cups_choice(key_of(*option->code.entry)) == nullptr)
      continue;
    const auto keyword = std::string("Default").append(option->code.entry->keyword);
    round.edits.set({keyword}, std::string(option->keyword));
    round.draft.note(ppd.fact(keyword).entry, code, fmt::format("wrote *{}: {}", keyword, option->keyword),
                     code == "collate" ? Basis::Documented : Basis::Observed);
  }
}

// A feature as CUPS has it, and the place that it is to have.
struct Placing {
  const Feature* feature;
  const LibraryPpd::Option* option;
  const Order* order;
  std::int64_t number;
  std::string_view section;
};

// CUPS has one place for a feature, so it gets that of its default. What has no order comes after all that
// has.
std::vector<Placing> placings_of(Comparison& comparison) {
  const Model& ppd = comparison.windows;
  std::vector<Placing> placings;
  std::int64_t last = 0;
  for (const auto& slot : comparison.slots()) {
    if (slot.order != nullptr) last = slot.order->number();
    const Feature& feature = *slot.feature;
    const auto* option = comparison.cups_option(feature);
    const bool is_per_option = feature.keyword != "InputSlot" && feature.keyword != "PageSize" &&
                               ppd.order(feature.keyword, feature.default_option().keyword) != nullptr;
    if (feature.header == nullptr || option == nullptr ||
        slot.option != (is_per_option ? &feature.default_option() : nullptr))
      continue;
    // Windows would send such PJL as PostScript.
    const bool stays_jcl = slot.order == nullptr && option->section == "JCLSetup";
    placings.push_back({&feature, option, slot.order, slot.order != nullptr ? last : ++last,
                        stays_jcl ? option->section : slot.section});
  }
  // CUPS sends DocumentSetup before AnySetup, so all from the first AnySetup on must be that.
  bool anywhere = false;
  for (auto& placing : placings) {
    if (placing.section != "DocumentSetup") continue;
    anywhere = anywhere || placing.option->section != "DocumentSetup";
    if (anywhere) placing.section = "AnySetup";
  }
  return placings;
}

// Thousandths give ties Windows' order. Windows rounds them away.
void sort_as_windows(Round& round, Comparison& comparison, const IgnoredCodes& ignored) {
  constexpr int kMostSteps = 499;
  std::map<std::pair<std::string_view, std::int64_t>, int> ties;
  for (const auto& [feature, option, order, number, section] : placings_of(comparison)) {
    const int step = checks::has_code(*feature) && !ignored.contains("tie-order")
                         ? std::min(ties[{section, number}]++, kMostSteps)
                         : 0;
    const auto text = step == 0 ? std::to_string(number) : fmt::format("{}.{:03}", number, step);
    const bool stays = order != nullptr && section == option->section;
    if (stays && (std::abs(static_cast<double>(number) + step / 1000.0 - option->order) < 0.0004 ||
                  !checks::has_code(*feature) || ignored.contains("tie-order")))
      continue;
    round.edits.set_order(*feature, fmt::format("{} {}", text, section));
    std::string_view code = stays ? "tie-order" : "section-order";
    if (order == nullptr) code = "unordered-feature";
    round.draft.note(feature->header, code, fmt::format("gave *{} {} {}", feature->keyword, text, section),
                     Basis::Observed);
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
  if (feature == nullptr || feature->header != nullptr || !feature->default_option().code) return;
  const Entry& chosen = *feature->default_option().code.entry;
  const auto starred = name_of({chosen.keyword});
  round.edits.append(
      {.keyword = "OpenUI", .option = starred, .translation = "Resolution", .value = "PickOne"});
  if (const Order* order = round.model.order("Resolution")) {
    round.draft.editor.drop(*order->entry);
    round.edits.append({.keyword = "OrderDependency",
                        .value = fmt::format("{} {} {}", order->number(), order->section, starred)});
  }
  const auto default_keyword = "Default" + std::string(chosen.keyword);
  if (const Entry* old = round.model.fact(default_keyword).entry) round.draft.editor.drop(*old);
  round.edits.append({.keyword = default_keyword, .value = chosen.option});
  for (const auto& option : feature->options) {
    if (!option.code || option.code.entry->keyword != chosen.keyword) continue;
    round.draft.editor.drop(*option.code.entry);
    round.edits.append(*option.code.entry);
  }
  round.edits.append({.keyword = "CloseUI", .value = starred});
  round.draft.note(&chosen, "feature-list",
                   fmt::format("put {} into an *OpenUI block, without which CUPS does not send it", starred),
                   Basis::Observed);
}

void wrap_as_windows(Round& round) {
  if (!speaks_pjl(round.model) || round.model.has_vendor_filter()) return;
  for (const auto* keyword : {"JCLBegin", "JCLToPSInterpreter", "JCLEnd"}) {
    if (round.model.fact(keyword)) continue;
    round.edits.set({keyword}, checks::hex_text(windows_wrapper(round.model, keyword)), Quotes::With);
    round.draft.note(nullptr, "jcl-dropped",
                     fmt::format("wrote the *{} that Windows uses where there is none", keyword),
                     Basis::Observed);
  }
}

void take_windows_defaults(Round& round, const IgnoredCodes& ignored) {
  Comparison comparison(round.model);
  if (comparison.cups.refusal()) return;
  if (!ignored.contains("default-tray")) select_tray_automatically(round, comparison);
  start_as_windows(round, comparison, ignored);
  if (!ignored.contains("unordered-feature")) sort_as_windows(round, comparison, ignored);
  if (!ignored.contains("ctrl-d")) end_with_ctrl_d(round, comparison);
}

}  // namespace winppd

// Desktops' dialogs send only CUPS's standard options. cupsd's _ppdCacheCreateWithPPD() has these routes for
// them.
#include <fmt/core.h>

#include <map>

#include "parity/align/steps.hpp"
#include "parity/checks/checks.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/jobs/vendor_features.hpp"

namespace winppd {
namespace {

void note(Round& round, std::string_view option, const VendorFeature& vendors) {
  round.draft.note(
      vendors.feature->header, "connected",
      fmt::format("{} now selects {}={}", option, vendors.feature->keyword, vendors.option->keyword),
      Basis::Documented);
}

// libppd guesses at more features for grey than cupsd knows, but only for its own filters.
bool is_only_guessed(const Model& ppd, std::string_view feature) {
  const auto names_it = [&](const Fact& preset) { return contains(preset.value, feature); };
  return ppd_library_name().starts_with("libppd") && ppd.has_vendor_filter() &&
         meaning_of(feature).has(kColourSwitch) &&
         std::ranges::none_of(ppd.all_facts("APPrinterPreset"), names_it) &&
         !is_one_of(feature, {"ColorModel", "HPColorMode", "BRMonoColor", "CNIJSGrayScale", "HPColorAsGray"});
}

std::optional<VendorFeature> unreached(const Model& ppd, std::string_view name, std::string_view value) {
  const auto vendors = vendor_feature_for(ppd, name, value);
  if (!vendors || vendors->option == nullptr || vendors->feature->header == nullptr) return std::nullopt;
  const auto is_marked = [&](const LibraryPpd::Pair& mark) {
    return meaning_of(mark.option).topic == meaning_of(name).topic && !is_only_guessed(ppd, mark.option);
  };
  return std::ranges::any_of(ppd.reading().library().marks_of(job_option(name, value)), is_marked)
             ? std::nullopt
             : vendors;
}

// cupsd knows only a few names, so a feature of one of them repeats the vendor's code behind it. Its None has
// no code, which leaves the vendor's own feature working.
void connect_sides(Round& round) {
  const Model& ppd = round.model;
  const auto long_edge = unreached(ppd, "sides", "two-sided-long-edge");
  if (!long_edge || ppd.find("Duplex") != nullptr || ppd.find("JCLDuplex") != nullptr) return;
  const Order* order = ppd.order(long_edge->feature->keyword);
  if (order == nullptr) return;
  std::vector<PpdEdits::NewOption> options{
      {"None", "Off", ""},
      {"DuplexNoTumble", "Long Edge", std::string(long_edge->option->code.entry->value)}};
  auto place = order->number();
  const auto short_edge = vendor_feature_for(ppd, "sides", "two-sided-short-edge");
  const auto top = ppd.find_choice("Binding", "TopBinding");
  if (short_edge && short_edge->option != nullptr) {
    options.push_back({"DuplexTumble", "Short Edge", std::string(short_edge->option->code.entry->value)});
  } else if (const Order* binding = ppd.order("Binding");
             top && binding != nullptr && binding->section == order->section) {
    options.push_back(
        {"DuplexTumble", "Short Edge", fmt::format("{}\n{}", options[1].code, ppd.option(*top).code.value)});
    place = std::max(place, binding->number());
  }
  round.edits.append_feature(order->section == "JCLSetup" ? "JCLDuplex" : "Duplex", "Two-Sided",
                             fmt::format("{} {}", place + 1, order->section), options);
  note(round, "sides=two-sided-long-edge", *long_edge);
}

void connect_grey(Round& round) {
  const auto grey = unreached(round.model, "print-color-mode", "monochrome");
  if (!grey || !round.model.reading().library().fields().color_device) return;
  const Cure cure = checks::grey_preset({grey->feature->keyword, grey->option->keyword});
  if (round.model.fact(cure.keyword, cure.option)) return;
  round.edits.set({cure.keyword, cure.option}, cure.value, cure.quotes);
  note(round, "print-color-mode=monochrome", *grey);
}

// One line turns off all of cupsd's own, so those are written out. 3 is never mapped: lp always sends it, and
// it would overrule a typed choice.
void connect_finishings(Round& round) {
  const Model& ppd = round.model;
  const auto lines = ppd.all_facts("cupsIPPFinishings");
  std::map<std::string_view, Key> added;
  for (const std::string_view number : {"4", "5"}) {
    const auto vendors = vendor_feature_for(ppd, "finishings", number);
    if (!vendors || vendors->option == nullptr || ppd.fact("cupsIPPFinishings", number)) continue;
    added[number] = {vendors->feature->keyword, vendors->option->keyword};
    note(round, fmt::format("finishings={}", number), *vendors);
  }
  if (added.empty()) return;
  for (const auto& [number, feature, option] : built_in_finishings()) {
    if (lines.empty() && ppd.find_choice(feature, option)) added.try_emplace(number, Key{feature, option});
  }
  for (const auto& [number, option] : added)
    round.edits.append(
        {.keyword = "cupsIPPFinishings", .option = number, .value = name_of(option), .quoted = true});
}

}  // namespace

void connect_options(Round& round) {
  connect_sides(round);
  connect_grey(round);
  connect_finishings(round);
}

}  // namespace winppd

#include <fmt/core.h>

#include <utility>

#include "attrs/library/job_options.hpp"
#include "attrs/prepare/keywords.hpp"
#include "filter/stream/dsc.hpp"
#include "parity/checks/checks.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/job_reader.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/options/standard_options.hpp"
#include "parity/options/vendor_features.hpp"

namespace winppd::checks {
namespace {

// Whether the end of one patch and the start of the next would read as one word, or as one comment.
bool run_together(std::string_view first, std::string_view next) {
  if (first.empty() || next.empty() || first.back() == '\n' || next.front() == '\n') return false;
  const bool ends_word = is_space(first.back()) || contains("()<>[]{}", first.substr(first.size() - 1));
  const bool starts_word = is_space(next.front()) || contains("()<>[]{}/%", next.substr(0, 1));
  return contains(first.substr(first.rfind('\n') + 1), "%") || (!ends_word && !starts_word);
}

// CUPS rewrites a *JCLBegin only if it starts with one UEL and a command, and sends nothing unless the PPD
// has both.
Cure cure_for_wrapper(const Model& ppd, std::string_view keyword) {
  if (!ppd.fact(keyword)) return set(keyword, "", hex_text(windows_wrapper(ppd, keyword)), Quotes::With);
  const auto begin = wrapper_text(ppd, "JCLBegin");
  if (!ppd.fact("JCLToPSInterpreter") || !begin.starts_with(std::string(kUniversalExit) + '@')) return {};
  return set("JCLBegin", "", hex_text(std::string(kUniversalExit) + begin), Quotes::With);
}

// With no wrapper from CUPS, the JCL options are lost too.
void find_missing_wrapper(Comparison& comparison, Differences& differences) {
  const Model& ppd = comparison.windows;
  for (const auto& slot : comparison.slots()) {
    if (slot.section == "JCLSetup" && slot.option == nullptr && has_code(*slot.feature))
      differences.push_back({name_of({slot.feature->keyword}), slot.feature->header, "sends its code",
                             "not sent", Basis::Observed});
  }
  if (differences.empty()) return;
  for (const auto* keyword : {"JCLBegin", "JCLToPSInterpreter", "JCLEnd"}) {
    if (!ppd.fact(keyword))
      differences.push_back({name_of({keyword}), nullptr, "sends its own", "sends no wrapper",
                             Basis::Observed, cure_for_wrapper(ppd, keyword)});
  }
}

const Entry* entry_of_constraint(const Model& ppd, Choice a, Choice b) {
  const auto names = [&](const std::vector<std::string_view>& parts, Choice choice) {
    const Key own = ppd.key(choice);
    const auto at = std::ranges::find(parts, name_of({own.keyword}));
    return at != parts.end() && (at + 1 == parts.end() || at[1] == own.option || at[1].starts_with('*'));
  };
  const auto& entries = ppd.document().entries;
  const auto found = std::ranges::find_if(entries, [&](const Entry& entry) {
    if (entry.kind != EntryKind::Constraint || !is_live(entry) || !contains(entry.value, ppd.key(a).keyword))
      return false;
    const auto parts = words(entry.value);
    return names(parts, a) && names(parts, b);
  });
  return found != entries.end() ? &*found : ppd.features()[a.feature].default_entry;
}

Cure cure_for(const Model& ppd, const StandardOption& standard) {
  const auto selection = name_of(ppd.key(standard.choice));
  if (standard.name == "finishings" && !ppd.fact("cupsIPPFinishings", standard.value) &&
      std::ranges::none_of(ppd.features(), has_built_in_finishings, &Feature::keyword))
    return set("cupsIPPFinishings", standard.value, selection, Quotes::With);
  return standard.value == "monochrome" ? colour_preset(standard.value, selection) : Cure{};
}

}  // namespace

Cure colour_preset(std::string_view mode, std::string_view selection) {
  return set("APPrinterPreset", mode == "color" ? "winppdColor" : "winppdMonochrome",
             fmt::format("{} com.apple.print.preset.quality mid com.apple.print.preset.output-mode {}",
                         selection, mode),
             Quotes::With);
}

std::string hex_text(std::string_view bytes) {
  std::string text;
  for (const char c : bytes)
    text += is_control(c) || is_8bit(c) || contains("\"<>", {&c, 1})
                ? fmt::format("<{:02X}>", static_cast<unsigned char>(c))
                : std::string(1, c);
  return text;
}

Differences patch(Comparison& comparison) {
  const auto patches = comparison.windows.all_facts("JobPatchFile");
  if (patches.empty()) return {};
  const Piece* sent = comparison.cups_job().find(Part::Patch, "JobPatchFile");
  Differences differences;
  for (std::size_t i = 0; sent != nullptr && i < patches.size(); ++i) {
    const auto& [entry, code] = patches[i];
    if (entry->cause == Cause::Syntax && !contains("\n" + sent->code, "\n" + std::string(code)) &&
        contains(sent->code, "\"")) {
      differences.push_back({name_of(key_of(*entry)), entry, std::string(code), std::string(trim(sent->code)),
                             Basis::Observed});
    } else if (i + 1 < patches.size() && run_together(code, patches[i + 1].value) &&
               contains(sent->code, std::string(code).append(patches[i + 1].value))) {
      differences.push_back({name_of(key_of(*entry)),
                             entry,
                             "each patch on its own",
                             "runs into the next patch",
                             Basis::Observed,
                             {Cure::Kind::EndPatches, "JobPatchFile"}});
    }
  }
  return differences;
}

Differences jcl_dropped(Comparison& comparison) {
  const Model& ppd = comparison.windows;
  if (ppd.has_vendor_filter() || !speaks_pjl(ppd)) return {};
  std::set<std::string> sent;
  bool has_wrapper = false;
  for (const auto& piece : comparison.cups_job().pieces) {
    if (piece.part == Part::Pjl || piece.part == Part::Ticket) sent.insert(comparable_line(piece));
    has_wrapper = has_wrapper || piece.place == Place::Before;
  }
  Differences differences;
  for (const auto* keyword : {"JCLBegin", "JCLToPSInterpreter"}) {
    for (const auto& piece : wrapper_pieces(wrapper_text(ppd, keyword), Place::Before)) {
      const auto line = comparable_line(piece);
      if (line.empty() || sent.contains(line) || (has_wrapper && !line.starts_with("@PJL JOB"))) continue;
      differences.push_back({name_of({keyword}), ppd.fact(keyword).entry, piece.value, "not sent",
                             Basis::Observed, cure_for_wrapper(ppd, keyword)});
    }
  }
  if (!has_wrapper) find_missing_wrapper(comparison, differences);
  return differences;
}

Differences default_tray(Comparison& comparison) {
  const Feature* slots = comparison.windows.find("InputSlot");
  if (slots == nullptr) return {};
  const Entry* entry = comparison.windows.fact("DefaultInputSlot").entry;
  const Piece* tray = comparison.cups_job().find(Part::Feature, "InputSlot");
  if (tray == nullptr && slots->default_option().keyword != kFormTrayOption) return {};
  const bool is_named = tray != nullptr && slots->default_option().keyword != kFormTrayOption;
  return {{"*DefaultInputSlot", entry != nullptr ? entry : slots->header, std::string(kFormTrayOption),
           is_named ? tray->value : "no form-to-tray table", Basis::Observed}};
}

Differences collate(Comparison& comparison) {
  const Feature* feature = comparison.windows.find("Collate");
  if (feature == nullptr || feature->find("True") == nullptr) return {};
  if (JobOptions(comparison.queue_defaults.value_or("")).find("collate") == "true") return {};
  const Piece* sent = comparison.cups_job().find(Part::Feature, "Collate");
  if (sent != nullptr && sent->value == "True") return {};
  return {{"*DefaultCollate", feature->default_entry != nullptr ? feature->default_entry : feature->header,
           "collated", "uncollated"}};
}

Differences conflict(Comparison& comparison) {
  const Model& ppd = comparison.windows;
  Differences differences;
  for (const auto& [a, b] : ppd.constraints().conflicts(ppd.defaults())) {
    differences.push_back({name_of(ppd.key(a)) + " with " + name_of(ppd.key(b)),
                           entry_of_constraint(ppd, a, b), "a conflict", "sends both", Basis::Observed});
  }
  return differences;
}

Differences unordered_feature(Comparison& comparison) {
  const Model& ppd = comparison.windows;
  const auto is_in_setup = [](const LibraryPpd::Option* option) {
    return option != nullptr && is_one_of(option->section, {"AnySetup", "DocumentSetup"});
  };
  const LibraryPpd::Option* last = nullptr;
  for (const auto& feature : ppd.features()) {
    const auto* option = comparison.cups_option(feature);
    if (is_in_setup(option) && ppd.order(feature.keyword) != nullptr && has_code(feature) &&
        (last == nullptr || option->order > last->order))
      last = option;
  }
  Differences differences;
  for (const auto& feature : ppd.features()) {
    const auto* option = comparison.cups_option(feature);
    const bool has_own_orders = std::ranges::any_of(feature.options, [&](const Option& own) {
      return ppd.order(feature.keyword, own.keyword) != nullptr;
    });
    if (last != nullptr && is_in_setup(option) && ppd.order(feature.keyword) == nullptr && !has_own_orders &&
        has_code(feature) && option->order < last->order)
      differences.push_back({name_of({feature.keyword}), feature.header, "last",
                             "before " + name_of({last->keyword}), Basis::Observed});
  }
  return differences;
}

// Only neighbours that both have code in a default job can undo each other.
Differences tie_order(Comparison& comparison) {
  std::unordered_map<std::string_view, std::size_t> in_cups;
  for (const auto& piece : comparison.cups_job().pieces) {
    if (piece.part == Part::Feature && !trim(piece.code).empty()) in_cups.emplace(piece.name, in_cups.size());
  }
  Differences differences;
  const Slot* previous = nullptr;
  for (const auto& slot : comparison.slots()) {
    if (slot.option != nullptr || slot.order == nullptr || !in_cups.contains(slot.feature->keyword)) continue;
    const Slot* before = std::exchange(previous, &slot);
    if (before == nullptr || before->order->number() != slot.order->number() ||
        before->section != slot.section || in_cups[before->feature->keyword] < in_cups[slot.feature->keyword])
      continue;
    const auto other = name_of({before->feature->keyword});
    differences.push_back({name_of({slot.feature->keyword}), slot.order->entry, "after " + other,
                           "before " + other, Basis::Observed});
  }
  return differences;
}

Differences ctrl_d(Comparison& comparison) {
  if (comparison.cups_job().find(Part::Control, "Ctrl-D") != nullptr) return {};
  return {{"*JCLEnd", comparison.windows.fact("JCLEnd").entry, "Ctrl-D first", "no Ctrl-D", Basis::Observed}};
}

Differences standard_option(Comparison& comparison) {
  const Model& ppd = comparison.windows;
  Differences differences;
  for (const auto& standard : standard_options(ppd)) {
    const Key key = ppd.key(standard.choice);
    const auto asked = job_option(standard.name, standard.value);
    const auto is_wanted = [&](const LibraryPpd::Pair& mark) {
      return Key{mark.option, original_name(mark.choice)} == key;
    };
    if (standard.choice.option == ppd.features()[standard.choice.feature].default_index ||
        has_built_in_finishings(key.keyword) ||
        std::ranges::any_of(comparison.cups.marks_of(asked), is_wanted))
      continue;
    differences.push_back({asked, standard.entry, name_of(key),
                           fmt::format("nothing; pass -o {}={}", key.keyword, key.option), Basis::Documented,
                           cure_for(ppd, standard)});
  }
  return differences;
}

}  // namespace winppd::checks

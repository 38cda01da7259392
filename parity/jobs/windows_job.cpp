#include "parity/jobs/windows_job.hpp"

#include <algorithm>
#include <charconv>

#include "attrs/base/selection_sort.hpp"
#include "attrs/model/selection.hpp"
#include "filter/stream/dsc.hpp"

namespace winppd {
namespace {

// Every feature, and then the options that have an order, from the end of the file.
std::vector<Slot> unsorted_slots(const Model& ppd) {
  std::vector<Slot> slots;
  for (const auto& feature : ppd.features()) slots.push_back({&feature, nullptr, ppd.order(feature.keyword)});
  for (const auto& [target, order] : ppd.document().orders) {
    if (const auto choice =
            target.option.empty() ? std::nullopt : ppd.find_choice(target.keyword, target.option))
      slots.push_back({&ppd.features()[choice->feature], &ppd.option(*choice), &order});
  }
  std::sort(slots.begin() + std::ssize(ppd.features()), slots.end(),
            [](const Slot& a, const Slot& b) { return a.order->entry > b.order->entry; });
  for (auto& slot : slots) slot.section = slot.order != nullptr ? slot.order->section : "AnySetup";
  return slots;
}

std::pair<std::int64_t, std::ptrdiff_t> position_of(const Slot& slot) {
  constexpr auto kSections = std::to_array<std::string_view>(
      {"JCLSetup", "ExitServer", "Prolog", "AnySetup", "DocumentSetup", "PageSetup"});
  return {slot.order != nullptr ? slot.order->number() : std::numeric_limits<std::int64_t>::max(),
          std::ranges::find(kSections, slot.section) - kSections.begin()};
}

// "PageSize", "PageRegion" or neither. A chosen tray takes the one or none, and a custom size is always sent.
std::string_view size_feature(const Model& ppd, const Choices& choices, const Option& size) {
  const Item tray = selected_item(ppd, choices, "InputSlot");
  if (size.keyword == "CustomPageSize" || tray.option == nullptr || tray.option->keyword == kFormTrayOption)
    return "PageSize";
  return data_of<bool>(tray, "RequiresPageRegion") ? "PageRegion" : "";
}

}  // namespace

std::vector<Slot> slots_in_order(const Model& ppd) {
  std::vector<std::pair<std::pair<std::int64_t, std::ptrdiff_t>, Slot>> placed;
  for (const auto& slot : unsorted_slots(ppd)) placed.emplace_back(position_of(slot), slot);
  selection_sort(placed, [](const auto& item) { return item.first; });
  std::vector<Slot> slots;
  // AnySetup code that has to follow PageSetup code goes onto each page with it.
  std::string_view anywhere = "DocumentSetup";
  for (auto& [position, slot] : placed) {
    if (slot.section == "PageSetup") anywhere = slot.section;
    if (slot.section == "AnySetup") slot.section = anywhere;
    slots.push_back(slot);
  }
  return slots;
}

const Option* option_sent(const Model& ppd, const Choices& choices, const Slot& slot) {
  const auto keyword = slot.feature->keyword;
  const bool is_size = keyword == "PageSize" || keyword == "PageRegion";
  const Option* option = selected_item(ppd, choices, is_size ? "PageSize" : keyword).option;
  if (option != nullptr && is_size)
    option = size_feature(ppd, choices, *option) == keyword ? slot.feature->find(option->keyword) : nullptr;
  if (option == nullptr || option->keyword == kFormTrayOption) return nullptr;
  const bool has_own_slot = ppd.order(keyword, option->keyword) != nullptr;
  return slot.option == (has_own_slot ? option : nullptr) ? option : nullptr;
}

bool speaks_pjl(const Model& ppd) { return std::ranges::count(data_of<List>({ppd}, "Protocols"), "PJL") > 0; }

std::string wrapper_text(const Model& ppd, std::string_view keyword) {
  return decode_hex(ppd.fact(keyword).value);
}

std::string windows_wrapper(const Model& ppd, std::string_view keyword) {
  if (!speaks_pjl(ppd)) return {};
  if (ppd.fact(keyword)) return wrapper_text(ppd, keyword);
  const std::string exit(kUniversalExit);
  if (keyword == "JCLBegin") return exit + "@PJL JOB\n";
  return keyword == "JCLEnd" ? exit + "@PJL EOJ\n" + exit + '\n' : "@PJL ENTER LANGUAGE=POSTSCRIPT\n";
}

std::vector<Piece> windows_patches(const Model& ppd) {
  std::vector<Piece> patches;
  if (const Fact once = ppd.fact("PatchFile"))
    patches.push_back({Part::Patch, Place::Header, "PatchFile", "", std::string(once.value)});
  for (const auto& [entry, code] : ppd.all_facts("JobPatchFile")) {
    if (entry->duplicate || entry->option.empty()) continue;
    int number = 0;
    std::from_chars(entry->option.begin(), entry->option.end(), number);
    patches.push_back(
        {Part::Patch, Place::Header, "JobPatchFile", std::to_string(number), std::string(code)});
  }
  return patches;
}

}  // namespace winppd

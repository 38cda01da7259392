#include <fmt/core.h>

#include <cmath>
#include <unordered_set>

#include "attrs/model/rules.hpp"
#include "attrs/prepare/keywords.hpp"
#include "parity/checks/checks.hpp"

namespace winppd::checks {
namespace {

std::span<const Option> options_of(const Comparison& comparison, std::string_view keyword) {
  const Feature* feature = comparison.windows.find(keyword);
  return feature != nullptr ? std::span(feature->options) : std::span<const Option>();
}

std::string four_numbers(const std::array<double, 4>& edges) {
  return fmt::format("{} {} {} {}", static_cast<float>(edges[0]), static_cast<float>(edges[1]),
                     static_cast<float>(edges[2]), static_cast<float>(edges[3]));
}

// The library keeps floats, and computes them with a little error of its own.
bool same_length(double windows, float cups) {
  return std::abs(windows - cups) <= std::abs(windows) * 1e-6 + 1e-4;
}

// A size that both systems have, with code for both PageSize and PageRegion if possible.
const Option* probe_size(const Comparison& comparison) {
  const Feature* sizes = comparison.windows.find("PageSize");
  if (sizes == nullptr) return nullptr;
  const auto usable = [&](const Option& size) {
    return comparison.cups_choice({"PageSize", size.keyword}) != nullptr;
  };
  if (usable(sizes->default_option())) return &sizes->default_option();
  const auto found = std::ranges::find_if(sizes->options, usable);
  return found == sizes->options.end() ? nullptr : &*found;
}

}  // namespace

Differences imageable_area(Comparison& comparison) {
  Differences differences;
  for (const auto& option : options_of(comparison, "PageSize")) {
    const Fact area = comparison.windows.fact("ImageableArea", option.keyword);
    const auto points = rules::imageable_points(area);
    const auto* size = comparison.cups_size(option.keyword);
    if (!points || size == nullptr || option.keyword == "CustomPageSize") continue;

    Margins margins{size->width, size->length, {}, {size->left, size->bottom, size->right, size->top}};
    std::ranges::transform(*points, margins.windows.begin(),
                           [](std::int64_t edge) { return static_cast<float>(edge); });
    if (margins.windows == margins.cups) continue;
    // An area that Windows discards is the business of windows-garbles.
    if (value_of({comparison.windows, comparison.windows.find("PageSize"), &option}, "ImageableArea")
            .origin != Origin::Ppd)
      continue;
    if (const auto sheet = parse_numbers(comparison.windows.fact("PaperDimension", option.keyword).value, 2);
        !sheet.empty()) {
      margins.width = sheet[0].approximate();
      margins.height = sheet[1].approximate();
    }
    const auto [left, bottom, right, top] = *points;
    const auto rounded = fmt::format("{} {} {} {}", left, bottom, right, top);
    differences.push_back({name_of(key_of(*area.entry)), area.entry, rounded, four_numbers(margins.cups),
                           observed_if(area.entry->fate != Fate::Kept || comparison.is_repeated(*area.entry)),
                           set("ImageableArea", option.keyword, rounded, Quotes::With), margins});
  }
  return differences;
}

Differences paper_dimension(Comparison& comparison) {
  // Other checks name these causes.
  std::unordered_set<std::string_view> explained;
  for (const auto& entry : comparison.document().entries) {
    if (entry.keyword == "PaperDimension" &&
        (entry.duplicate || entry.file != 0 || entry.cause == Cause::Number ||
         entry.cause == Cause::Condition)) {
      explained.insert(entry.option);
    }
  }
  Differences differences;
  for (const auto& option : options_of(comparison, "PageSize")) {
    const Fact sheet = comparison.windows.fact("PaperDimension", option.keyword);
    const auto sides = parse_numbers(sheet.value, 2);
    const auto* size = comparison.cups_size(option.keyword);
    if (sides.empty() || size == nullptr || explained.contains(option.keyword)) continue;
    if (same_length(sides[0].approximate(), size->width) && same_length(sides[1].approximate(), size->length))
      continue;
    differences.push_back({name_of(key_of(*sheet.entry)), sheet.entry, std::string(sheet.value),
                           fmt::format("{} {}", size->width, size->length), Basis::Observed,
                           restate(*sheet.entry)});
  }
  return differences;
}

Differences page_region(Comparison& comparison) {
  const Option* size = probe_size(comparison);
  if (size == nullptr) return {};
  const auto* size_code = comparison.cups_choice({"PageSize", size->keyword});
  const auto* region_code = comparison.cups_choice({"PageRegion", size->keyword});
  const bool interchangeable = region_code == nullptr || words(region_code->code) == words(size_code->code);

  Differences differences;
  for (const auto& slot : options_of(comparison, "InputSlot")) {
    const auto* choice = slot.code ? comparison.cups_choice(key_of(*slot.code.entry)) : nullptr;
    if (choice == nullptr) continue;
    const Value required =
        value_of({comparison.windows, comparison.windows.find("InputSlot"), &slot}, "RequiresPageRegion");
    const bool wanted = std::get<bool>(required.data);
    const auto sent =
        comparison.cups.page_code_sent(size_code->keyword, slot.code.entry->keyword, choice->keyword);
    if (wanted ? sent == "PageRegion" || (sent == "PageSize" && interchangeable) : sent != "PageRegion")
      continue;

    const Entry* own = comparison.windows.fact("RequiresPageRegion", slot.keyword).entry;
    const Entry* all = comparison.windows.fact("RequiresPageRegion", "All").entry;
    // For manual feed CUPS reads only the entry for All, which must then stay true to the other trays.
    const bool curable = own == nullptr || slot.code.entry->keyword == "InputSlot";
    differences.push_back(
        {name_of({"InputSlot", slot.keyword}), own != nullptr ? own : slot.code.entry,
         wanted ? "sends *PageRegion" : "sends no *PageRegion",
         sent.empty() ? "sends no page size" : fmt::format("sends *{}", sent),
         observed_if(own == nullptr && all != nullptr),
         curable ? set("RequiresPageRegion", own != nullptr ? slot.keyword : "All", true_or_false(wanted))
                 : Cure{}});
  }
  return differences;
}

namespace {

// The bins whose stacking the two systems read differently, each with the entry that Windows ignores, if any.
std::vector<std::pair<Difference, const Entry*>> stacking_differences(Comparison& comparison) {
  const auto order_name = [](bool reversed) { return reversed ? "Reverse" : "Normal"; };
  const Model& ppd = comparison.windows;
  std::vector<std::pair<Difference, const Entry*>> found;
  for (const auto& bin : options_of(comparison, "OutputBin")) {
    const auto* choice = comparison.cups_choice({"OutputBin", bin.keyword});
    if (choice == nullptr) continue;
    const bool cups = cups_reverses(comparison.cups, choice->keyword);
    const bool windows = data_of<bool>({ppd, ppd.find("OutputBin"), &bin}, "OutputOrderReversed");
    if (cups == windows) continue;
    const Entry* entry = ppd.fact("PageStackOrder", bin.keyword).entry;
    if (entry == nullptr) entry = ppd.fact("DefaultOutputOrder").entry;
    // Where the one entry for the bin says what CUPS does, Windows has passed over it.
    const bool is_plain = entry != nullptr && !comparison.is_repeated(*entry) && entry->file == 0 &&
                          equal_ignoring_case(name_in(entry->value), order_name(cups));
    found.push_back({{name_of({"OutputBin", bin.keyword}), entry, order_name(windows), order_name(cups),
                      Basis::Observed, set("PageStackOrder", bin.keyword, order_name(windows))},
                     is_plain ? entry : nullptr});
  }
  return found;
}

}  // namespace

bool cups_reverses(const LibraryPpd& ppd, std::string_view bin) {
  const auto usual = ppd.find_attribute("DefaultOutputOrder").value_or("");
  return equal_ignoring_case(ppd.find_attribute("PageStackOrder", bin).value_or(usual), "Reverse");
}

Differences output_order(Comparison& comparison) {
  Differences differences;
  for (auto& [difference, ignored] : stacking_differences(comparison)) {
    if (ignored == nullptr) differences.push_back(std::move(difference));
  }
  return differences;
}

Differences ignored_stacking(Comparison& comparison) {
  Differences differences;
  for (const auto& [difference, ignored] : stacking_differences(comparison)) {
    if (ignored != nullptr)
      differences.push_back(
          {difference.subject, ignored,
           fmt::format("ignores *{} and stacks as {}", ignored->keyword, difference.windows),
           difference.cups + ", as the PPD says", Basis::Observed});
  }
  return differences;
}

}  // namespace winppd::checks

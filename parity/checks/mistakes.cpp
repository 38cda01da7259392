#include "parity/checks/mistakes.hpp"

#include <cups/cups.h>
#include <fmt/core.h>

#include <cmath>
#include <unordered_set>

#include "attrs/base/unicode.hpp"
#include "attrs/model/constraints.hpp"
#include "attrs/model/custom_values.hpp"
#include "attrs/model/rules.hpp"

namespace winppd {
namespace {

constexpr double kTolerancePoints = 3;

struct Sheet {
  double width, height;
};

std::optional<Sheet> parse_sheet(std::string_view text) {
  const auto sides = parse_numbers(text, 2);
  if (sides.empty()) return std::nullopt;
  return Sheet{sides[0].approximate(), sides[1].approximate()};
}

// What the option's own code asks the printer for, or else the standard size of its name.
std::optional<Sheet> intended_sheet(const Option& size) {
  const auto code = size.code.value;
  if (const auto at = code.find("/PageSize"); at != std::string_view::npos) {
    const auto array = without_prefix(trim_left(code.substr(at + 9)), "[");
    if (const auto sheet = parse_sheet(array.substr(0, array.find(']')))) return sheet;
  }
  const pwg_media_t* standard = pwgMediaForPPD(std::string(size.keyword).c_str());
  if (standard == nullptr) return std::nullopt;
  constexpr double kPointsPerUnit = 72.0 / 2540;
  return Sheet{std::round(standard->width * kPointsPerUnit), std::round(standard->length * kPointsPerUnit)};
}

bool same_sheet(const Sheet& a, const Sheet& b) {
  return std::abs(std::min(a.width, a.height) - std::min(b.width, b.height)) <= kTolerancePoints &&
         std::abs(std::max(a.width, a.height) - std::max(b.width, b.height)) <= kTolerancePoints;
}

bool has_entry_for(const Model& ppd, const Key& option) {
  return ppd.document().first(option) != nullptr || names_an_option(ppd, option);
}

// Each missing option is named once, as a vendor's PPD repeats it in hundreds of constraints.
void check_constraints(const Model& ppd, std::vector<Diagnostic>& found) {
  std::unordered_set<std::string_view> seen;
  for (const auto& entry : ppd.document().entries) {
    if (entry.kind != EntryKind::Constraint || !is_live(entry)) continue;
    const auto second = std::min(entry.value.find('*', 1), entry.value.size());
    for (const auto text : {trim(entry.value.substr(0, second)), trim(entry.value.substr(second))}) {
      if (!seen.insert(text).second) continue;
      for (const Key& side : sides_of_constraint(text)) {
        if (!has_entry_for(ppd, side))
          found.push_back(ppd.document().diagnostic(
              entry, "missing-option",
              fmt::format("a constraint names {}, which is no option", name_of(side))));
      }
    }
  }
}

void check_defaults(const Model& ppd, std::vector<Diagnostic>& found) {
  for (const auto& feature : ppd.features()) {
    const auto keyword = fmt::format("Default{}", feature.keyword);
    const Fact start = ppd.fact(keyword);
    if (!start || start.value == "Unknown" || has_custom_default(ppd, feature.keyword) ||
        has_entry_for(ppd, {feature.keyword, start.value}))
      continue;
    found.push_back(ppd.document().diagnostic(
        *start.entry, "bad-default",
        fmt::format("*{}: {} names no option", keyword, abbreviate(start.value, 40))));
  }
}

void check_papers(const Model& ppd, std::vector<Diagnostic>& found) {
  const Feature* sizes = ppd.find("PageSize");
  if (sizes == nullptr) return;
  for (const auto& size : sizes->options) {
    const auto wrong = contradiction_in(ppd, size);
    if (!wrong) continue;
    found.push_back(ppd.document().diagnostic(*wrong->entry, "contradiction",
                                              fmt::format("{} is \"{}\", {}", name_of(key_of(*wrong->entry)),
                                                          wrong->entry->value, wrong->problem)));
  }
}

}  // namespace

std::optional<SizeContradiction> contradiction_in(const Model& ppd, const Option& size) {
  const Fact dimension = ppd.fact("PaperDimension", size.keyword);
  const auto sheet = parse_sheet(dimension.value);
  if (!sheet) return std::nullopt;
  if (const auto intended = intended_sheet(size); intended && !same_sheet(*sheet, *intended))
    return SizeContradiction{dimension.entry, fmt::format("but {} paper is {} by {} points", size.keyword,
                                                          intended->width, intended->height)};
  const Fact area = ppd.fact("ImageableArea", size.keyword);
  const auto edges = parse_numbers(area.value, 4);
  if (edges.empty() || (edges[2].approximate() <= sheet->width + kTolerancePoints &&
                        edges[3].approximate() <= sheet->height + kTolerancePoints))
    return std::nullopt;
  return SizeContradiction{area.entry, fmt::format("which reaches beyond the sheet of {} by {} points",
                                                   sheet->width, sheet->height)};
}

std::vector<Key> sides_of_constraint(std::string_view value) {
  std::vector<Key> sides;
  for (const auto word : words(value)) {
    if (word.starts_with('*') || sides.empty()) {
      sides.push_back({without_prefix(word, "*")});
    } else if (sides.back().option.empty()) {
      sides.back().option = word;
    }
  }
  sides.resize(std::min<std::size_t>(sides.size(), 2));
  return sides;
}

std::vector<Diagnostic> find_mistakes(const Model& ppd) {
  std::vector<Diagnostic> found;
  check_constraints(ppd, found);
  check_defaults(ppd, found);
  check_papers(ppd, found);
  return found;
}

}  // namespace winppd

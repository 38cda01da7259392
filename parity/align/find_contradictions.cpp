#include <cups/cups.h>
#include <fmt/core.h>

#include <cmath>
#include <unordered_set>

#include "attrs/model/rules.hpp"
#include "parity/align/steps.hpp"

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

void check_size(const Model& ppd, const Option& size, std::vector<Diagnostic>& found) {
  const Fact dimension = ppd.fact("PaperDimension", size.keyword);
  const auto sheet = parse_sheet(dimension.value);
  if (!sheet) return;
  const auto warn = [&](const Fact& fact, const std::string& problem) {
    found.push_back(
        ppd.document().diagnostic(*fact.entry, "contradiction",
                                  fmt::format("the aligned PPD contradicts itself: it keeps the first {}, "
                                              "\"{}\", {}. Mend the original PPD, and align again",
                                              name_of(key_of(*fact.entry)), fact.value, problem)));
  };
  const auto intended = intended_sheet(size);
  const Fact area = ppd.fact("ImageableArea", size.keyword);
  const auto edges = parse_numbers(area.value, 4);
  if (intended && !same_sheet(*sheet, *intended)) {
    warn(dimension,
         fmt::format("but {} paper is {} by {} points", size.keyword, intended->width, intended->height));
  } else if (!edges.empty() && (edges[2].approximate() > sheet->width + kTolerancePoints ||
                                edges[3].approximate() > sheet->height + kTolerancePoints)) {
    warn(area, fmt::format("which reaches beyond the sheet of {} by {} points", sheet->width, sheet->height));
  }
}

bool defaults_conflict(std::string_view text) {
  const LibraryPpd ppd(text);
  return !ppd.refusal() && ppd.defaults_conflict();
}

}  // namespace

std::vector<Diagnostic> find_contradictions(const Model& original, std::string_view aligned_text,
                                            const IgnoredCodes& ignored) {
  const auto& document = original.document();
  std::unordered_set<std::string_view> disputed;
  for (const auto& entry : document.entries) {
    if (!ignored.contains("duplicate-entry") && entry.duplicate &&
        is_one_of(entry.keyword, {"PaperDimension", "ImageableArea"}) &&
        document.first(key_of(entry))->value != entry.value) {
      disputed.insert(entry.option);
    }
  }
  std::vector<Diagnostic> found;
  if (const Feature* sizes = original.find("PageSize")) {
    for (const auto& size : sizes->options) {
      if (disputed.contains(size.keyword)) check_size(original, size, found);
    }
  }
  if (defaults_conflict(aligned_text) && !defaults_conflict(document.untouched)) {
    found.push_back(document.diagnostic(
        {}, "contradiction",
        "the aligned PPD contradicts itself: its default options break one of its "
        "constraints. `cupstestppd -v` names them; mend the original PPD, and align again"));
  }
  return found;
}

}  // namespace winppd

#include <fmt/core.h>

#include <unordered_set>

#include "parity/align/steps.hpp"
#include "parity/checks/mistakes.hpp"

namespace winppd {
namespace {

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
      const auto wrong = disputed.contains(size.keyword) ? contradiction_in(original, size) : std::nullopt;
      if (!wrong) continue;
      found.push_back(document.diagnostic(
          *wrong->entry, "contradiction",
          fmt::format("the aligned PPD contradicts itself: it keeps the first {}, "
                      "\"{}\", {}. Mend the original PPD, and align again",
                      name_of(key_of(*wrong->entry)), wrong->entry->value, wrong->problem)));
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

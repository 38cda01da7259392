#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "parity/align/steps.hpp"

namespace winppd {
namespace {

// Answers what was done.
std::string apply(Round& round, const Difference& difference) {
  const Cure& cure = difference.cure;
  const Key key{cure.keyword, cure.option};
  Editor& editor = round.draft.editor;
  if (cure.kind == Cure::Kind::Set) {
    round.edits.set(key, cure.value, cure.quotes);
    return fmt::format("wrote {}: {}", name_of(key), cure.value.empty() ? "\"\"" : cure.value);
  }
  if (cure.kind == Cure::Kind::Restate) {
    const Entry& first = *round.model.document().first(key);
    if (const Entry* current = editor.current(first)) editor.replace(first, *current);
    return fmt::format("wrote {} plainly", name_of(key));
  }
  if (cure.kind == Cure::Kind::PlaceOrder) {
    round.edits.place_order(*round.model.find(cure.keyword));
    return fmt::format("gave {} {}", name_of(key), difference.windows);
  }
  for (const auto& patch : round.model.all_facts("JobPatchFile")) {
    if (patch.value.ends_with('\n') || editor.current(*patch.entry) == nullptr) continue;
    Entry ended = *editor.current(*patch.entry);
    ended.value = editor.keep(std::string(patch.value) + '\n');
    ended.quoted = true;
    editor.replace(*patch.entry, ended);
  }
  return "ended each *JobPatchFile with a line end";
}

}  // namespace

void apply_cures(Round& round, const std::vector<Finding>& findings) {
  std::set<std::string> cured;
  for (const auto& [check, differences] : findings) {
    for (const auto& difference : differences) {
      if (difference.cure.kind == Cure::Kind::None ||
          !cured.insert(name_of({difference.cure.keyword, difference.cure.option})).second)
        continue;
      round.draft.note(
          difference.entry, check->code,
          fmt::format("{} (CUPS had: {})", apply(round, difference), abbreviate(difference.cups, 60)),
          difference.basis);
    }
  }
}

}  // namespace winppd

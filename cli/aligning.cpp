#include "cli/aligning.hpp"

#include <fmt/core.h>

namespace winppd::cli {

void AlignArguments::declare(Flags& flags, const std::string& ppd_flag, const std::string& help) {
  flags.add_ppds(ppd_flag, ppds, help);
  flags.add_ignore(ignored, "Leave the cause of this parity finding as it is");
}

Alignment AlignArguments::align() const {
  const PpdInput& input = only_ppd(ppds.inputs);
  return winppd::align(input.load(), input.restrict(ppds.reading), {ignored.begin(), ignored.end()});
}

std::string changes_text(const Alignment& alignment) {
  if (alignment.changes.empty()) return "Nothing needed changing.\n";
  std::string text;
  for (const auto& [what, basis] : alignment.changes) {
    text +=
        fmt::format("{} [{}{}]\n", to_string(what), what.code, basis == Basis::Assumed ? ", assumed" : "");
  }
  return text +
         fmt::format("{}, of which {} rest on a rule that winppd assumes and Microsoft does not document.\n",
                     counted(alignment.changes.size(), "change"),
                     std::ranges::count(alignment.changes, Basis::Assumed, &Change::basis));
}

}  // namespace winppd::cli

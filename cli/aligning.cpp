#include "cli/aligning.hpp"

#include <fmt/core.h>

namespace winppd::cli {

Alignment align_requested_ppd(const Request& request) {
  const PpdInput& input = only_ppd(request.ppds);
  return winppd::align(input.load(), input.restrict(request.reading),
                       {request.ignored.begin(), request.ignored.end()});
}

std::string changes_text(const Alignment& alignment) {
  if (alignment.changes.empty()) return "Nothing needed changing.\n";
  std::string text;
  for (const auto& [what, assumed] : alignment.changes) {
    text += fmt::format("{} [{}{}]\n", to_string(what), what.code, assumed ? ", assumed" : "");
  }
  return text +
         fmt::format("{}, of which {} rest on a rule that winppd assumes and Microsoft does not document.\n",
                     counted(alignment.changes.size(), "change"),
                     std::ranges::count(alignment.changes, true, &Change::assumed));
}

}  // namespace winppd::cli

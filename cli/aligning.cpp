#include "cli/aligning.hpp"

#include <fmt/core.h>

#include "cli/output/terminal.hpp"

namespace winppd::cli {

void AlignArguments::declare(Flags& flags, const std::string& ppd_flag, const std::string& help) {
  flags.add_ppds(ppd_flag, ppds, help);
  flags.add_ignore(ignored, "Leave the cause of this parity finding as it is");
  flags.add("--windows-defaults", windows_defaults,
            "Also start jobs as a fresh Windows install does: automatic tray, collated, Ctrl-D");
  flags.add_show_secrets(secrets.shown);
}

Alignment AlignArguments::align() const {
  const PpdInput& input = only_ppd(ppds.inputs);
  return winppd::align(input.load(), input.restrict(ppds.reading),
                       {.ignored = {ignored.begin(), ignored.end()}, .windows_defaults = windows_defaults});
}

std::string AlignArguments::changes_text(const Alignment& alignment) const {
  std::string text;
  for (const auto& [what, basis] : alignment.changes) {
    text += fmt::format("{} [{}{}]\n", secrets.text(to_string(what)), what.code,
                        basis == Basis::Documented ? "" : ", " + std::string(basis_name(basis)));
  }
  const auto& changes = alignment.changes;
  text += changes.empty()
              ? "Nothing needed changing.\n"
              : fmt::format(
                    "{}, of which {} rest on a rule that winppd assumes and Microsoft does not document.\n",
                    counted(changes.size(), "change"),
                    std::ranges::count(changes, Basis::Assumed, &Change::basis));
  if (!alignment.left.empty())
    text += "What still differs:\n" + mismatch_table(secrets.in(alignment.left), "Windows", "CUPS");
  return text;
}

std::string AlignArguments::warnings_text(const Alignment& alignment) const {
  return secrets.text(warning_lines(alignment.warnings));
}

}  // namespace winppd::cli

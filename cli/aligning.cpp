#include "cli/aligning.hpp"

#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "cli/job_input.hpp"
#include "cli/output/fold.hpp"
#include "cli/output/terminal.hpp"
#include "queue/cupsd/helper_programs.hpp"

namespace winppd::cli {
namespace {

std::string masked_lines(std::vector<Diagnostic> lines, const Secrets& masks) {
  for (auto& line : lines) line.message = masks.text(line.message);
  return warning_lines(lines);
}

}  // namespace

void AlignArguments::declare(Flags& flags, const std::string& ppd_flag, const std::string& help) {
  flags.add_ppds(ppd_flag, ppds, help);
  flags.add_ignore(ignored, "Do not make the correction that has this code. `winppd parity` shows the codes");
  flags.add("--windows-defaults", windows_defaults,
            "Also use the defaults of a new Windows printer: the automatic tray, collated copies, and Ctrl-D "
            "at the end");
  const Flag job =
      flags.add("--like", like, "JOB",
                "Also copy the options, PJL and setup code from this job, which Windows printed to a file");
  flags
      .add("--keep-secrets", keep_secrets,
           "Copy that job's PINs and passwords too. If they go into a PPD, any client can read them")
      .needs(job);
  flags
      .add("--take", keys_to_take, "KEY",
           "Copy that job's line with this key, even if winppd would leave it out")
      .needs(job);
  flags.add("--force", force, "Use that job even if it was made for another printer").needs(job);
  flags.add("--all", all, "List every change and warning, not one of each kind");
  flags.add_show_secrets(secrets.shown);
}

FileAlignment AlignArguments::align(Home home) const {
  const PpdInput input = only_ppd(ppds);
  AlignGoal goal{.ignored = {ignored.begin(), ignored.end()},
                 .windows_defaults = windows_defaults,
                 .options = options,
                 .queue_defaults = home == Home::File ? queue_defaults_of(input) : std::nullopt,
                 .is_for_queue = home != Home::File};
  if (!like.empty())
    goal.like = {.name = like,
                 .job = read_job_file(like).front(),
                 .keep_secrets = keep_secrets,
                 .may_be_for_another_printer = force,
                 .keys_to_take = keys_to_take,
                 .takes_any_pin = takes_any_pin,
                 .goes_into_template = home == Home::QueueWithTemplate};
  FileAlignment alignment = winppd::align(input.load(), input.restrict(ppds.reading), goal);
  std::ranges::move(cupstestppd_warnings(alignment.text, input.name), std::back_inserter(alignment.warnings));
  return alignment;
}

std::string AlignArguments::changes_text(const FileAlignment& alignment) const {
  const Secrets masks = masks_for(alignment);
  std::vector<Diagnostic> lines;
  std::vector<Diagnostic> asked_for;
  for (auto [what, basis] : alignment.changes) {
    auto& list = is_one_of(what.code, {"like", "option"}) ? asked_for : lines;
    if (basis != Basis::Documented) what.code += fmt::format(", {}", basis_name(basis));
    list.push_back(std::move(what));
  }
  std::string text = masked_lines(folded(lines, listing_for(all)), masks) + masked_lines(asked_for, masks);
  const auto& changes = alignment.changes;
  text += changes.empty() ? "Nothing needed changing.\n"
                          : fmt::format("{}, of which {} rest on a rule that winppd assumes.\n",
                                        counted(changes.size(), "change"),
                                        std::ranges::count(changes, Basis::Assumed, &Change::basis));
  if (!alignment.not_taken.empty()) {
    Table table;
    for (const auto& [what, why] : alignment.not_taken)
      table.add({{abbreviate(guess_utf8(masks.text(what)), 70)}, {why}});
    text += "Left in the job:\n" + table.text();
  }
  if (!alignment.left.empty())
    text += "What still differs:\n" + mismatch_table(masks.in(alignment.left), "Windows", "CUPS");
  return text;
}

std::string AlignArguments::warnings_text(const FileAlignment& alignment) const {
  return masked_lines(folded(alignment.warnings, listing_for(all)), masks_for(alignment));
}

}  // namespace winppd::cli

#include "parity/checks/parity.hpp"

#include "parity/checks/checks.hpp"

namespace winppd {
namespace {

constexpr auto kChecks = std::to_array<Check>({
    {"cups-refuses", Impact::Output, checks::cups_refuses, Needs::Text,
     "CUPS cannot use this file for a queue at all."},
    {"include", Impact::Output, checks::include, Needs::Text,
     "CUPS ignores *Include, so what the included file adds is missing."},
    {"ifdef", Impact::Output, checks::ifdef, Needs::Text,
     "CUPS reads every branch of *Ifdef, and so gets entries that were meant to be skipped."},
    {"number-format", Impact::Output, checks::number_format, Needs::Text,
     "CUPS stops reading at a comma, so sizes, margins or orders come out wrong."},
    {"duplicate-entry", Impact::Output, checks::duplicate_entry, Needs::Library,
     "Of two entries Windows takes the first and CUPS the last, so they print with different values."},
    {"patch", Impact::Output, checks::patch, Needs::Library,
     "CUPS garbles the patch that starts every job, which can fail them all."},
    {"jcl-syntax", Impact::Output, checks::jcl_syntax, Needs::Library,
     "The printer gets a broken PJL line, so it loses this setting and may print the job as text."},
    {"jcl-dropped", Impact::Output, checks::jcl_dropped, Needs::Library,
     "The printer does not get these PJL lines from CUPS, so a password, an account or an option is lost."},
    {"default-option", Impact::Output, checks::default_option, Needs::Library,
     "A job that does not choose this feature gets a different option."},
    {"invocation", Impact::Output, checks::invocation, Needs::Library,
     "The printer gets different code for the same option."},
    {"page-region", Impact::Output, checks::page_region, Needs::Library,
     "With this tray chosen, the printer is told the page size differently, or not at all."},
    {"paper-dimension", Impact::Output, checks::paper_dimension, Needs::Library,
     "Pages are laid out for a different sheet size."},
    {"landscape", Impact::Output, checks::landscape, Needs::Library,
     "Landscape pages are turned the other way, so they are upside down on letterhead or stapled at another "
     "corner."},
    {"imageable-area", Impact::Output, checks::imageable_area, Needs::Library,
     "Margins differ, so pages that are fitted or centred shift or scale slightly."},
    {"output-order", Impact::Output, checks::output_order, Needs::Library,
     "Pages land in this bin in the opposite order."},
    {"order-dependency", Impact::Output, checks::order_dependency, Needs::Library,
     "The feature's code is sent at another point of the job, where other code may undo it."},
    {"language-level", Impact::Output, checks::language_level, Needs::Library,
     "Jobs are written for a different PostScript language level."},
    {"color-device", Impact::Output, checks::color_device, Needs::Library,
     "One system prints in colour and the other in grey."},
    {"windows-misreads", Impact::Job, checks::windows_misreads, Needs::PostScript,
     "A mistake in the file makes Windows lose or garble this entry, so it prints or shows something else."},
    {"windows-omits", Impact::Job, checks::windows_omits, Needs::Library,
     "CUPS sends this and Windows does not, so the option has no effect there."},
    {"windows-garbles", Impact::Job, checks::windows_garbles, Needs::Library,
     "Windows makes something else of this entry than CUPS does, and than the PPD says."},
    {"timeouts", Impact::Job, checks::timeouts, Needs::PostScript,
     "Windows sets both timeouts in every job and CUPS sets none, so a slow or stalled job may end at "
     "another time."},
    {"error-handler", Impact::Job, checks::error_handler, Needs::PostScript,
     "A PostScript error prints an error page from Windows, but may go unseen from CUPS."},
    {"queue-color", Impact::Job, checks::queue_color, Needs::Library,
     "cupsd makes grey the default of this colour printer. Set print-color-mode-default=color with lpadmin."},
    {"pdf-order", Impact::Job, checks::pdf_order, Needs::Library,
     "A PDF stacks in the opposite order to PostScript. Set output-order-default=normal with lpadmin."},
    {"default-tray", Impact::Job, checks::default_tray, Needs::Library,
     "Windows starts with the tray selected automatically, and names none; CUPS sends the PPD's default."},
    {"collate", Impact::Job, checks::collate, Needs::Library,
     "Copies come out 1, 2, 1, 2 from Windows, and 1, 1, 2, 2 from CUPS."},
    {"conflict", Impact::Job, checks::conflict, Needs::PostScript,
     "The defaults forbid each other. Windows' dialog resolves that, and CUPS sends both."},
    {"standard-option", Impact::Job, checks::standard_option, Needs::Library,
     "A standard setting reaches this feature in Windows, and does nothing in CUPS."},
    {"unordered-feature", Impact::Job, checks::unordered_feature, Needs::Library,
     "Windows sends a feature with no order last and CUPS earlier, where later code may undo it."},
    {"tie-order", Impact::Job, checks::tie_order, Needs::Library,
     "Features of equal order are sent in another order, so one may undo the other on only one system."},
    {"ctrl-d", Impact::Job, checks::ctrl_d, Needs::Library,
     "Windows ends the PostScript with Ctrl-D, for which some printers wait before the last page."},
    {"section-order", Impact::Job, checks::section_order, Needs::Library,
     "CUPS sends one section after another, where Windows fits AnySetup code in by its order number."},
    {"not-postscript", Impact::Label, checks::not_postscript, Needs::Text,
     "The PPD is for another driver than Windows' classic PostScript one, so only the reading of the file is "
     "compared."},
    {"nickname", Impact::Label, checks::nickname, Needs::Library, "The model has a different name."},
    {"product", Impact::Label, checks::product, Needs::Library,
     "The two name a different product as the target."},
    {"display-name", Impact::Label, checks::display_name, Needs::Library,
     "Print dialogs show a different name."},
    {"encoding", Impact::Label, checks::encoding, Needs::Library,
     "Accented or Asian text in print dialogs is garbled."},
    {"feature-list", Impact::Label, checks::feature_list, Needs::Library,
     "Print dialogs offer different features or options."},
});

}  // namespace

std::span<const Check> all_checks() { return kChecks; }

std::vector<Finding> find_differences(Comparison& comparison) {
  std::vector<Finding> findings;
  Needs met = comparison.cups.refusal() ? Needs::PostScript : Needs::Library;
  if (!is_for_pscript(comparison.windows)) met = Needs::Text;
  for (const auto& check : kChecks) {
    if (check.needs > met) continue;
    auto differences = check.compare(comparison);
    for (auto& difference : differences) {
      // Windows' side is then what was meant.
      if (difference.entry != nullptr && difference.entry->misreading != Misreading::None &&
          check.code != "windows-misreads")
        difference.basis = Basis::Assumed;
    }
    if (!differences.empty()) findings.push_back({&check, std::move(differences)});
  }
  return findings;
}

}  // namespace winppd

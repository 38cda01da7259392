#include "parity/checks/parity.hpp"

#include "parity/checks/checks.hpp"

namespace winppd {
namespace {

constexpr auto kChecks = std::to_array<Check>({
    {"cups-refuses", Impact::Output, checks::cups_refuses, false,
     "CUPS cannot use this file for a queue at all."},
    {"include", Impact::Output, checks::include, false,
     "CUPS ignores *Include, so what the included file adds is missing."},
    {"ifdef", Impact::Output, checks::ifdef, false,
     "CUPS reads every branch of *Ifdef, and so gets entries that Windows skips."},
    {"number-format", Impact::Output, checks::number_format, false,
     "CUPS stops reading at a comma, so sizes, margins or orders come out wrong."},
    {"duplicate-entry", Impact::Output, checks::duplicate_entry, true,
     "Of two entries Windows takes the first and CUPS the last, so they print with different values."},
    {"default-option", Impact::Output, checks::default_option, true,
     "A job that does not choose this feature gets a different option."},
    {"invocation", Impact::Output, checks::invocation, true,
     "The printer gets different code for the same option."},
    {"page-region", Impact::Output, checks::page_region, true,
     "With this tray chosen, the printer is told the page size differently, or not at all."},
    {"paper-dimension", Impact::Output, checks::paper_dimension, true,
     "Pages are laid out for a different sheet size."},
    {"landscape", Impact::Output, checks::landscape, true,
     "Landscape pages are turned the other way, so they are upside down on letterhead or stapled at another "
     "corner."},
    {"imageable-area", Impact::Output, checks::imageable_area, true,
     "Margins differ, so pages that are fitted or centred shift or scale slightly."},
    {"output-order", Impact::Output, checks::output_order, true,
     "Pages land in this bin in the opposite order."},
    {"order-dependency", Impact::Output, checks::order_dependency, true,
     "The feature's code is sent at another point of the job, where other code may undo it."},
    {"language-level", Impact::Output, checks::language_level, true,
     "Jobs are written for a different PostScript language level."},
    {"color-device", Impact::Output, checks::color_device, true,
     "One system prints in colour and the other in grey."},
    {"timeouts", Impact::Job, checks::timeouts, false,
     "Windows sets both timeouts in every job and CUPS sets none, so a slow or stalled job may end at "
     "another time."},
    {"error-handler", Impact::Job, checks::error_handler, false,
     "A PostScript error prints an error page from Windows, but may go unseen from CUPS."},
    {"default-tray", Impact::Job, checks::default_tray, false,
     "Windows picks the tray from its form-to-tray table, where CUPS leaves that to the printer."},
    {"section-order", Impact::Job, checks::section_order, true,
     "CUPS sends all DocumentSetup code before any AnySetup code, whatever their order numbers."},
    {"nickname", Impact::Label, checks::nickname, true, "The model has a different name."},
    {"product", Impact::Label, checks::product, true, "The two name a different product as the target."},
    {"display-name", Impact::Label, checks::display_name, true, "Print dialogs show a different name."},
    {"encoding", Impact::Label, checks::encoding, true,
     "Accented or Asian text in print dialogs is garbled."},
    {"feature-list", Impact::Label, checks::feature_list, true,
     "Print dialogs offer different features or options."},
});

}  // namespace

std::span<const Check> all_checks() { return kChecks; }

const Check* find_check(std::string_view code) {
  const auto* found = std::ranges::find(kChecks, code, &Check::code);
  return found == kChecks.end() ? nullptr : found;
}

std::vector<Finding> find_differences(Comparison& comparison) {
  std::vector<Finding> findings;
  for (const auto& check : kChecks) {
    if (check.needs_library && comparison.cups.refusal()) continue;
    auto differences = check.compare(comparison);
    if (!differences.empty()) findings.push_back({&check, std::move(differences)});
  }
  return findings;
}

}  // namespace winppd

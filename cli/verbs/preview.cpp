#include <fmt/core.h>

#include "attrs/library/job_options.hpp"
#include "attrs/model/selection.hpp"
#include "cli/job_input.hpp"
#include "cli/output/preview_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/verb.hpp"
#include "parity/checks/comparison.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/lp_options.hpp"

namespace winppd::cli {
namespace {

struct Options {
  PpdArguments ppds;
  std::vector<std::string> job_options;
  unsigned copies = 1;
  bool json = false, html = false;
  Secrets secrets;

  void declare(Flags& flags) {
    flags.add_ppds("PPD", ppds, "The printer's");
    flags.add("-o,--option", job_options, "NAME=VALUE", "A job option, as for lp");
    flags.add("-n,--copies", copies, "COPIES", "The number of copies").between(1, 9999);
    flags.add("--html", html, "Write one self-contained page").excludes(flags.add_json(json));
    flags.add_show_secrets(secrets.shown);
  }
  [[nodiscard]] ExitStatus run() const;
};

// A typing mistake would otherwise look like two systems that agree.
void note_idle_options(const Model& ppd, const JobRequest& request, std::vector<std::string>& notes) {
  const JobOptions options(request.options);
  const auto fresh = windows_choices(ppd, {});
  for (const auto& option : options.all()) {
    const auto text = job_option(option.name, option.value);
    const auto name = lower_case(option.name);
    if (name.starts_with("winppd-") || is_one_of(name, {"collate", "landscape", "multiple-document-handling",
                                                        "orientation-requested", "outputorder"}))
      continue;
    if (choices_for(ppd, text).empty() && ppd.reading().library().marks_of(text).empty() &&
        windows_choices(ppd, {text}) == fresh)
      notes.push_back(
          fmt::format("{} selects no option of this PPD, so it is not part of the comparison.", text));
  }
}

ExitStatus Options::run() const {
  const PpdInput input = only_ppd(ppds);
  const auto ppd = read_and_warn(input, ppds.reading);
  const Comparison readings(*ppd);
  if (const auto& refusal = readings.cups.refusal())
    throw Error({"cups-refuses", input.name, refusal->line,
                 "CUPS refuses this PPD: " + refusal->reason + "; preview what `winppd align` makes of it"});
  const JobRequest request{join(job_options, " "), static_cast<int>(copies)};
  const auto filter = filter_of(input);
  const auto windows = predict_windows(*ppd, request);
  const auto cups = predict_cups(readings.cups, request, filter ? &*filter : nullptr);
  Preview preview{input.name, secrets.in(windows), secrets.in(cups), secrets.in(compare_jobs(windows, cups))};
  note_idle_options(*ppd, request, preview.notes);
  if (!is_for_pscript(*ppd)) {
    preview.notes.emplace_back(
        "Windows' PostScript driver would not drive this printer, so neither side is what it gets.");
  } else if (ppd->has_vendor_filter()) {
    preview.notes.emplace_back(
        "CUPS's side is what pstops sends. The vendor's filter may change it; capture a job to be sure.");
  }
  if (!filter)
    preview.notes.emplace_back("On a queue, `winppd enable` adds the timeouts and the error handler.");
  for (auto& note : preview.notes) note = secrets.text(note);
  const auto text = html ? preview_html : preview_text;
  print(json ? preview_json(preview) : text(preview));
  return preview.differences.empty() ? kFine : kDifferences;
}

}  // namespace

Verb preview() {
  return {"preview", "Show what Windows and CUPS would each tell the printer for a job",
          "printer.ppd -o sides=two-sided-long-edge -n 2", declare<Options>};
}

}  // namespace winppd::cli

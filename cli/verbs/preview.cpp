

#include "cli/job_input.hpp"
#include "cli/output/preview_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/verb.hpp"
#include "parity/checks/comparison.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/predict.hpp"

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
    flags.add("-o,--option", job_options, "NAME=VALUE",
              "A job option, as for lp, or one of Windows', such as %PagePerSheet=2");
    flags.add("-n,--copies", copies, "COPIES", "The number of copies").between(1, 9999);
    flags.add("--html", html, "Write one self-contained page").excludes(flags.add_json(json));
    flags.add_show_secrets(secrets.shown);
  }
  [[nodiscard]] ExitStatus run() const;
};

// The option that was asked for is the one to call constrained.
void note_conflicts(const Dialog& dialog, Preview& preview) {
  const Model& ppd = dialog.ppd();
  const auto fresh = windows_choices(ppd, {});
  for (auto [option, reason] : ppd.constraints().conflicts(dialog.choices())) {
    if (ppd.features()[option.feature].is_installable ||
        (fresh[option.feature] == option.option && !ppd.features()[reason.feature].is_installable))
      std::swap(option, reason);
    preview.constrained.push_back({choices_text(ppd, {option}), choices_text(ppd, {reason})});
  }
}

ExitStatus Options::run() const {
  const PpdInput input = only_ppd(ppds);
  const auto ppd = read_and_warn(input, ppds.reading);
  const Comparison readings(*ppd);
  const auto& refusal = readings.cups.refusal();
  const TypedOptions typed(*ppd, windows_choices(*ppd, {}), job_options);
  const JobRequest request{typed.for_cups, static_cast<int>(copies)};
  const auto filter = filter_of(input);
  const auto windows = predict_windows(typed.dialog, request);
  const auto cups =
      predict_cups(refusal ? ppd->reading().library() : readings.cups, request, filter ? &*filter : nullptr);
  Preview preview{input.name,  secrets.in(windows), secrets.in(cups), secrets.in(compare_jobs(windows, cups)),
                  typed.notes, typed.translations};
  note_conflicts(typed.dialog, preview);
  if (refusal)
    preview.notes.push_back("CUPS refuses this file (" + refusal->reason +
                            "), so its side is for the mended text; `winppd align` writes that.");
  if (!is_for_pscript(*ppd)) {
    preview.notes.push_back("Windows' side is not what this printer gets: " + why_not_compared(*ppd) + ".");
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

#include "parity/checks/parity.hpp"

#include "cli/baseline.hpp"
#include "cli/in_order.hpp"
#include "cli/job_input.hpp"
#include "cli/output/fold.hpp"
#include "cli/output/job_output.hpp"
#include "cli/output/parity_report.hpp"
#include "cli/output/terminal.hpp"
#include "cli/output/value_output.hpp"
#include "cli/verb.hpp"
#include "parity/jobs/secrets.hpp"

namespace winppd::cli {
namespace {

struct ParityVerb {
  PpdArguments ppds;
  bool json = false, html = false, all = false;
  std::string fail_on = "output";
  std::vector<std::string> ignored;
  std::string baseline_file;
  unsigned jobs = 0;
  Secrets secrets;

  void declare(Flags& flags) {
    flags.add_ppds("PPD", ppds, "Files or folders");
    flags.add("--html", html, "Write one self-contained page").excludes(flags.add_json(json));
    flags.add("--all", all, "List the label findings too, and every repeat and warning");
    flags.add("--fail-on", fail_on, "IMPACT", "Exit 1 on this impact or a worse one (default: output)")
        .one_of({"output", "job", "label", "never"});
    flags.add_ignore(ignored, "Leave out findings of this code");
    flags.add("--baseline", baseline_file, "FILE", "An earlier --json; fail only on what is new");
    flags.add_jobs(jobs);
    flags.add_show_secrets(secrets.shown);
  }
  [[nodiscard]] ExitStatus run() const;
};

struct Audited {
  std::string output, notes;
  std::vector<Diagnostic> warnings;
  HtmlSection section;
  std::vector<const Check*> checks;
  ExitStatus status = kFine;
};

bool fails(const ParityVerb& options, Impact impact) {
  const auto* threshold = std::ranges::find(kImpactNames, options.fail_on);
  return threshold != kImpactNames.end() &&
         static_cast<std::ptrdiff_t>(impact) <= threshold - kImpactNames.begin();
}

Audited audit(const PpdInput& input, const ParityVerb& options, const Baseline& baseline) {
  Audited audited;
  try {
    const Model ppd = input.read(options.ppds.reading);
    Comparison comparison(ppd);
    comparison.is_enabled = filter_of(input).has_value();
    comparison.queue_defaults = queue_defaults_of(input);
    PpdReport report{input.name, ppd.document()};
    for (auto& finding : find_differences(comparison)) {
      if (std::ranges::count(options.ignored, finding.check->code) > 0) continue;
      bool known = baseline.knows(input.name, finding);
      for (auto& difference : finding.differences) {
        if (finding.check->impact != Impact::Output) break;
        for (auto* value : {&difference.windows, &difference.cups}) *value = options.secrets.text(*value);
      }
      known = known || baseline.knows(input.name, finding);
      if (!known && fails(options, finding.check->impact)) audited.status = kDifferences;
      audited.checks.push_back(finding.check);
      report.findings.push_back({std::move(finding), known});
    }
    audited.warnings = ppd.document().warnings;
    if (options.json) {
      audited.output = parity_json(report);
    } else if (options.html) {
      audited.section = parity_html_section(report);
    } else {
      const Detail usual = options.fail_on == "label" ? Detail::WithLabels : Detail::Usual;
      audited.output = parity_text(report, options.all ? Detail::Everything : usual);
    }
  } catch (const std::runtime_error& error) {
    audited = {.notes = error_line(error.what()), .status = kTrouble};
    if (options.json) audited.output = error_json(input.name, error);
    if (options.html) audited.output = error.what();
  }
  return audited;
}

void count(ParityTotals& totals, const Audited& audited) {
  ++(audited.status == kTrouble ? totals.unreadable : totals.read);
  if (!audited.checks.empty() && audited.checks.front()->impact == Impact::Output)
    ++totals.printing_differently;
  for (const Check* check : audited.checks) ++totals.ppds_by_check[check];
}

ExitStatus ParityVerb::run() const {
  const auto inputs = all_ppds(ppds);
  const bool alone = inputs.size() == 1;
  const Baseline baseline = baseline_file.empty() ? Baseline() : Baseline(baseline_file);
  ExitStatus status = kFine;
  ParityTotals totals;
  ParityPage page;
  WarningTally tally;
  Progress progress(inputs.size());
  process_in_order(
      inputs, jobs, [&](const PpdInput& input) { return audit(input, *this, baseline); },
      [&](Audited& audited) {
        progress.erase();
        print_note(audited.notes);
        alone || all ? print_note(warning_lines(folded(audited.warnings, listing_for(all))))
                     : tally.add(audited.warnings);
        if (!html) print(audited.output);
        if (html)
          audited.status == kTrouble ? page.add_error(audited.output) : page.add(std::move(audited.section));
        progress.step();
        count(totals, audited);
        status = std::max(status, audited.status);
      });
  progress.erase();
  print_note(warning_lines(tally.summary()));
  if (html) print(page.text(totals));
  if (!html && !json && totals.read > 0 && (!alone || inputs.front().name != ppds.inputs.front().name)) {
    print(parity_text_summary(totals));
  }
  return status;
}

}  // namespace

Verb parity() {
  return {"parity", "Show where Windows and CUPS read PPDs differently", "--html drivers/ > report.html",
          declare<ParityVerb>};
}

}  // namespace winppd::cli

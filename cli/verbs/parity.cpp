#include "parity/checks/parity.hpp"

#include <fmt/core.h>

#include "attrs/base/in_order.hpp"
#include "attrs/base/unicode.hpp"
#include "cli/baseline.hpp"
#include "cli/job_input.hpp"
#include "cli/output/file_output.hpp"
#include "cli/output/fold.hpp"
#include "cli/output/gate_output.hpp"
#include "cli/output/job_output.hpp"
#include "cli/output/parity_report.hpp"
#include "cli/output/terminal.hpp"
#include "cli/output/value_output.hpp"
#include "cli/verb.hpp"
#include "parity/checks/mistakes.hpp"
#include "parity/jobs/secrets.hpp"

namespace winppd::cli {
namespace {

struct ParityVerb {
  PpdArguments ppds;
  bool json = false, html = false, all = false;
  std::string fail_on = "output";
  std::vector<std::string> ignored;
  std::string baseline_file, junit_file;
  unsigned jobs = 0;
  Secrets secrets;

  void declare(Flags& flags) {
    flags.add_ppds("PPD", ppds, "Files or folders");
    flags.add("--html", html, "Write one self-contained page").excludes(flags.add_json(json));
    flags.add("--all", all,
              "Also list differences in labels, repeated findings, and those that are in the baseline");
    flags
        .add("--fail-on", fail_on, "IMPACT",
             "Exit with 1 if a finding has this impact or a worse one (default: output)")
        .one_of({"output", "job", "label", "never"});
    flags.add_ignore(ignored, "Leave out findings of this code");
    flags.add("--baseline", baseline_file, "FILE",
              "The saved output of an earlier --json. Only findings that are new since then are listed and "
              "make the command fail. With --strict, new warnings do too");
    flags.add("--junit", junit_file, "FILE",
              "Also write a JUnit report to this file, with a test case for each PPD");
    flags.add_jobs(jobs);
    flags.add_show_secrets(secrets.shown);
  }
  [[nodiscard]] bool has_baseline() const { return !baseline_file.empty(); }
  [[nodiscard]] bool lists_only_news() const { return has_baseline() && !all && !json && !html; }
  [[nodiscard]] ExitStatus run() const;
};

struct Audited {
  std::string output, notes;
  std::vector<Diagnostic> warnings;
  HtmlSection section;
  std::vector<const Check*> checks;
  ExitStatus status = kFine;
  GateCase verdict;
  std::vector<Diagnostic> news;
  Known known;
};

bool fails(const ParityVerb& options, Impact impact) {
  const auto* threshold = std::ranges::find(kImpactNames, options.fail_on);
  return threshold != kImpactNames.end() &&
         static_cast<std::ptrdiff_t>(impact) <= threshold - kImpactNames.begin();
}

Diagnostic as_news(const Document& document, const Check& check, const Difference& difference) {
  const auto side = [](const std::string& value) { return abbreviate(guess_utf8(value), 100); };
  return document.diagnostic(difference.entry != nullptr ? *difference.entry : Entry{}, check.code,
                             fmt::format("{}: on Windows {}; on CUPS {}", difference.subject,
                                         side(difference.windows), side(difference.cups)));
}

void judge_finding(Finding finding, const ParityVerb& options, PpdReport& report, Audited& audited) {
  const Check& check = *finding.check;
  const bool is_ignored = std::ranges::count(options.ignored, check.code) > 0;
  bool is_known = true;
  for (auto& difference : finding.differences) {
    // A baseline may have been written with its secrets, or without.
    const bool is_known_bare = audited.known.take(check, difference);
    if (check.impact == Impact::Output) {
      for (auto* value : {&difference.windows, &difference.cups}) *value = options.secrets.text(*value);
    }
    if (is_known_bare || audited.known.take(check, difference) || is_ignored) continue;
    is_known = false;
    if (fails(options, check.impact)) audited.status = kDifferences;
    if (!options.has_baseline() && options.junit_file.empty()) continue;
    audited.news.push_back(as_news(report.document, check, difference));
    if (fails(options, check.impact)) audited.verdict.failures.push_back(audited.news.back());
  }
  if (is_ignored) return;
  audited.checks.push_back(&check);
  report.findings.push_back({std::move(finding), is_known});
}

void judge_warnings(const ParityVerb& options, PpdReport& report, Audited& audited) {
  auto& fresh = report.new_warnings.emplace();
  const auto is_new = [&](const Diagnostic& warning) { return !audited.known.take(warning); };
  std::ranges::copy_if(report.document.warnings, std::back_inserter(fresh), is_new);
  if (!audited.known.lacks_mistakes())
    std::ranges::copy_if(report.mistakes, std::back_inserter(fresh), is_new);
  std::ranges::copy(fresh, std::back_inserter(audited.news));
  if (!options.ppds.reading.strict || fresh.empty()) return;
  std::ranges::copy(fresh, std::back_inserter(audited.verdict.failures));
  audited.status = kDifferences;
}

void write_report(const ParityVerb& options, const PpdReport& report, Audited& audited) {
  if (options.lists_only_news()) {
    std::ranges::stable_sort(audited.news, {}, &Diagnostic::line);
    audited.output = gate_lines(audited.news);
    return;
  }
  audited.warnings = report.document.warnings;
  if (options.json) {
    audited.output = parity_json(report);
    return;
  }
  if (options.has_baseline()) std::ranges::copy(report.mistakes, std::back_inserter(audited.warnings));
  if (options.html) {
    audited.section = parity_html_section(report);
  } else {
    const Detail usual = options.fail_on == "label" ? Detail::WithLabels : Detail::Usual;
    audited.output = parity_text(report, options.all ? Detail::Everything : usual);
  }
}

Audited audit(const PpdInput& input, const ParityVerb& options, const Baseline& baseline) {
  Audited audited{.verdict = {input.name}, .known = baseline.of(input.name)};
  try {
    ReadOptions reading = options.ppds.reading;
    reading.strict = reading.strict && !options.has_baseline();
    const Model ppd = input.read(reading);
    Comparison comparison(ppd);
    comparison.is_enabled = filter_of(input).has_value();
    comparison.queue_defaults = queue_defaults_of(input);
    PpdReport report{input.name, ppd.document()};
    for (auto& finding : find_differences(comparison))
      judge_finding(std::move(finding), options, report, audited);
    if (options.json || options.has_baseline()) report.mistakes = find_mistakes(ppd);
    if (options.has_baseline()) judge_warnings(options, report, audited);
    write_report(options, report, audited);
  } catch (const std::runtime_error& error) {
    audited = {.notes = error_line(error.what()),
               .status = kTrouble,
               .verdict = {.source = input.name, .error = error.what()}};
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
  const Baseline baseline = has_baseline() ? Baseline(baseline_file) : Baseline();
  ExitStatus status = kFine;
  ParityTotals totals;
  ParityPage page;
  WarningTally tally;
  GateTotals gate;
  std::vector<GateCase> cases;
  bool is_baseline_old = false;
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
        gate.fresh += audited.news.size();
        gate.known += audited.known.taken();
        is_baseline_old = is_baseline_old || audited.known.lacks_mistakes();
        if (!junit_file.empty()) cases.push_back(std::move(audited.verdict));
        status = std::max(status, audited.status);
      });
  progress.erase();
  print_note(warning_lines(tally.summary()));
  if (html) print(page.text(totals));
  if (!junit_file.empty()) write_whole_file(junit_file, junit_xml(cases));
  if (is_baseline_old && ppds.reading.strict)
    print_note(
        "Not compared: constraints, defaults and papers. A baseline from before 0.4.0 lacks those, so write "
        "a new one.\n");
  gate.gone = baseline.size() - std::min(gate.known, baseline.size());
  if (lists_only_news()) {
    print(gate_summary(gate));
  } else if (!html && !json && totals.read > 0 &&
             (!alone || inputs.front().name != ppds.inputs.front().name)) {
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

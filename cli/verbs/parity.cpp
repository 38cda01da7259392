#include "attrs/parity/parity.hpp"

#include <unistd.h>

#include <cstdio>
#include <memory>

#include "cli/baseline.hpp"
#include "cli/in_order.hpp"
#include "cli/output/parity_report.hpp"
#include "cli/output/terminal.hpp"
#include "cli/output/value_output.hpp"
#include "cli/verbs.hpp"
#include "filter/stream/transport.hpp"

namespace winppd::cli {
namespace {

struct Audited {
  std::string output, notes;
  std::vector<const Check*> checks;
  ExitStatus status = kFine;
};

bool fails(const Request& request, Impact impact) {
  const auto* threshold = std::ranges::find(kImpactNames, request.fail_on);
  return threshold != kImpactNames.end() &&
         static_cast<std::ptrdiff_t>(impact) <= threshold - kImpactNames.begin();
}

Audited audit(const PpdInput& input, const Request& request, const Baseline& baseline, bool alone) {
  Audited audited;
  try {
    const Model ppd = input.read(request.reading);
    Comparison comparison(ppd, ppd.document().untouched);
    PpdReport report{input.name, ppd.document()};
    for (auto& finding : find_differences(comparison)) {
      if (std::ranges::count(request.ignored, finding.check->code) > 0) continue;
      const bool known = baseline.knows(input.name, finding);
      if (!known && fails(request, finding.check->impact)) audited.status = kDifferences;
      audited.checks.push_back(finding.check);
      report.findings.push_back({std::move(finding), known});
    }
    audited.notes = warning_lines(ppd.document().warnings);
    if (request.json) {
      audited.output = parity_json(report);
    } else {
      audited.output = request.html ? parity_html_section(report, alone) : parity_text(report, request.all);
    }
  } catch (const std::runtime_error& error) {
    audited = {.notes = error_line(error.what()), .status = kTrouble};
    if (request.json) audited.output = error_json(input.name, error);
    if (request.html) audited.output = parity_html_error(error.what());
  }
  return audited;
}

void count(ParityTotals& totals, const Audited& audited) {
  ++(audited.status == kTrouble ? totals.unreadable : totals.read);
  if (!audited.checks.empty() && audited.checks.front()->impact == Impact::Output)
    ++totals.printing_differently;
  for (const Check* check : audited.checks) ++totals.ppds_by_check[check];
}

// The page starts with the totals, so its sections wait on disk.
class HtmlSections {
 public:
  void add(std::string_view section) {
    if (!file_) file_.reset(std::tmpfile());
    if (!file_) throw_errno("cannot create a temporary file");
    write_all(fileno(file_.get()), section);
  }

  void print_page(const ParityTotals& totals) const {
    print(parity_html_start(totals));
    if (lseek(fileno(file_.get()), 0, SEEK_SET) < 0) throw_errno("cannot read a temporary file");
    DescriptorTransport(fileno(file_.get()), STDOUT_FILENO).forward_rest();
    print(kParityHtmlEnd);
  }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{nullptr, std::fclose};
};

}  // namespace

ExitStatus parity(const Request& request) {
  const auto inputs = expand_folders(request.ppds);
  const bool alone = inputs.size() == 1;
  const Baseline baseline = request.baseline.empty() ? Baseline() : Baseline(request.baseline);
  ExitStatus status = kFine;
  ParityTotals totals;
  HtmlSections sections;
  Progress progress(inputs.size());
  process_in_order(
      inputs, request.jobs, [&](const PpdInput& input) { return audit(input, request, baseline, alone); },
      [&](const Audited& audited) {
        progress.erase();
        print_note(audited.notes);
        request.html ? sections.add(audited.output) : print(audited.output);
        progress.step();
        count(totals, audited);
        status = std::max(status, audited.status);
      });
  progress.erase();
  if (request.html) sections.print_page(totals);
  if (!request.html && !request.json && totals.read > 0 &&
      (!alone || inputs.front().name != request.ppds.front().name)) {
    print(parity_text_summary(totals));
  }
  return status;
}

}  // namespace winppd::cli

#include <fmt/core.h>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "cli/output/parity_report.hpp"
#include "cli/output/terminal.hpp"

namespace winppd::cli {
namespace {

constexpr std::size_t kRepeatsShown = 3;

Style style_of(Impact impact) {
  if (impact == Impact::Output) return Style::Red;
  return impact == Impact::Job ? Style::Yellow : Style::Dim;
}

std::string verdict_of(const PpdReport& report) {
  const auto count = [&](Impact impact) {
    return static_cast<std::size_t>(
        std::ranges::count(report.findings, impact,
                           [](const ReportedFinding& reported) { return reported.finding.check->impact; }));
  };
  if (report.findings.empty()) return "no findings";
  std::string verdict = "only names and labels differ";
  if (count(Impact::Job) > 0) verdict = "CUPS reads it as Windows does, but their jobs differ";
  if (count(Impact::Output) > 0) verdict = "CUPS prints differently from Windows, which `winppd align` cures";
  if (report.findings.back().finding.check->code == "not-postscript")
    verdict = std::string("not for Windows' classic PostScript driver") +
              (count(Impact::Output) > 0 ? ", and CUPS misreads it" : "");
  return fmt::format("{} ({} output, {} job, {} label)", verdict, count(Impact::Output), count(Impact::Job),
                     count(Impact::Label));
}

}  // namespace

std::string parity_text(const PpdReport& report, Detail detail) {
  const auto shown = [](std::string_view value) { return abbreviate(guess_utf8(value), 100); };
  std::string text = styled(report.source, Style::Bold) + ": " + verdict_of(report) + "\n";
  std::size_t labels = 0;
  for (const auto& reported : report.findings) {
    const auto& [check, differences] = reported.finding;
    if (check->impact == Impact::Label && detail == Detail::Usual && check->code != "not-postscript") {
      ++labels;
      continue;
    }
    text += fmt::format("\n  {} {} ({}{})\n    {}\n",
                        styled(fmt::format("{}:", impact_name(check->impact)), style_of(check->impact)),
                        styled(check->code, Style::Bold), basis_name(reported.basis()),
                        reported.known ? ", in the baseline" : "", check->effect);
    const std::size_t count =
        detail == Detail::Everything ? differences.size() : std::min(differences.size(), kRepeatsShown);
    Table table;
    for (std::size_t i = 0; i < count; ++i) {
      const auto& difference = differences[i];
      table.add({{report.place_of(difference), Style::Dim},
                 {shown(difference.subject)},
                 {"Windows: " + shown(difference.windows)},
                 {"CUPS: " + shown(difference.cups)}});
    }
    text += table.text(4);
    if (count < differences.size())
      text += fmt::format("    and {} more (--all lists them)\n", differences.size() - count);
  }
  if (labels > 0) text += fmt::format("\n  and {} (--all lists them)\n", counted(labels, "label finding"));
  return text + "\n";
}

std::string parity_text_summary(const ParityTotals& totals) {
  Table table;
  table.add({{"Code", Style::Bold}, {"Impact", Style::Bold}, {"PPDs", Style::Bold, true}});
  for (const auto& [check, count] : totals.ppds_by_check) {
    table.add({{std::string(check->code)},
               {std::string(impact_name(check->impact)), style_of(check->impact)},
               {std::to_string(count), Style::Plain, true}});
  }
  return table.text(0) + fmt::format("\n{} read, {} with an output finding, {} unreadable\n",
                                     counted(totals.read, "PPD"), totals.printing_differently,
                                     totals.unreadable);
}

}  // namespace winppd::cli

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

}  // namespace

std::string parity_text(const PpdReport& report, bool every_repeat) {
  const auto shown = [](std::string_view value) { return abbreviate(guess_utf8(value), 100); };
  std::string text =
      styled(report.source, Style::Bold) + (report.findings.empty() ? ": no findings\n" : "\n");
  for (const auto& reported : report.findings) {
    const auto& [check, differences] = reported.finding;
    text += fmt::format("\n  {} {} ({}{})\n    {}\n",
                        styled(fmt::format("{}:", impact_name(check->impact)), style_of(check->impact)),
                        styled(check->code, Style::Bold), reported.basis(),
                        reported.known ? ", in the baseline" : "", check->effect);
    const std::size_t count = every_repeat ? differences.size() : std::min(differences.size(), kRepeatsShown);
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

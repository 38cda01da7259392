// The results of `parity`, and the three ways to write them.
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "attrs/prepare/document.hpp"
#include "parity/checks/finding.hpp"

namespace winppd::cli {

struct ReportedFinding {
  Finding finding;
  bool known;  ///< The baseline has it.

  [[nodiscard]] bool assumed() const {
    return std::ranges::any_of(finding.differences, &Difference::assumed);
  }
  [[nodiscard]] std::string_view basis() const { return assumed() ? "assumed" : "documented"; }
};

struct PpdReport {
  std::string_view source;
  const Document& document;
  std::vector<ReportedFinding> findings;

  /// "line 7", "duplex.inc line 2", or "no entry".
  [[nodiscard]] std::string place_of(const Difference& difference) const {
    if (difference.entry == nullptr) return "no entry";
    const auto file = document.included_file(*difference.entry);
    return file + (file.empty() ? "line " : " line ") + std::to_string(difference.entry->line);
  }
};

struct ParityTotals {
  std::size_t read = 0;
  std::size_t unreadable = 0;
  std::size_t printing_differently = 0;
  std::map<const Check*, std::size_t> ppds_by_check;  ///< In the order of the table of checks.
};

std::string parity_json(const PpdReport& report);

std::string parity_text(const PpdReport& report, bool every_repeat);
std::string parity_text_summary(const ParityTotals& totals);

/// A page is its start, which needs the totals, then a section for each PPD, then its end.
std::string parity_html_start(const ParityTotals& totals);
std::string parity_html_section(const PpdReport& report, bool expanded);
std::string parity_html_error(std::string_view message);
inline constexpr std::string_view kParityHtmlEnd = "</main></body></html>\n";

}  // namespace winppd::cli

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

  /// That of its worst-founded item.
  [[nodiscard]] Basis basis() const {
    return std::ranges::min_element(finding.differences, {}, &Difference::basis)->basis;
  }
};

struct PpdReport {
  std::string_view source;
  const Document& document;
  std::vector<ReportedFinding> findings;
  std::vector<Diagnostic> mistakes;
  std::optional<std::vector<Diagnostic>> new_warnings;  ///< Mistakes too, where there is a baseline.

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

enum class Detail { Usual, WithLabels, Everything };
std::string parity_text(const PpdReport& report, Detail detail);
std::string parity_text_summary(const ParityTotals& totals);

struct HtmlSection {
  std::string name;
  std::vector<std::string> fragments;  ///< Its classes, the rest of its summary, and then its body.
};
HtmlSection parity_html_section(const PpdReport& report);

/// Keeps each fragment once, since a vendor's PPDs have most findings in common.
class ParityPage {
 public:
  void add(HtmlSection section);
  void add_error(std::string_view message);
  [[nodiscard]] std::string text(const ParityTotals& totals) const;

 private:
  using Section = std::pair<std::string, std::vector<std::size_t>>;

  std::unordered_map<std::string, std::size_t> ids_;
  std::vector<const std::string*> fragments_;
  std::vector<Section> sections_;
  std::string errors_;
};

}  // namespace winppd::cli

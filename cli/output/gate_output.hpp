// What `parity` says as a gate: the news since a baseline, and a JUnit file.
#pragma once

#include <string>
#include <vector>

#include "winppd/reading.hpp"

namespace winppd::cli {

/// What became of one PPD.
struct GateCase {
  std::string source;
  std::vector<Diagnostic> failures;
  std::string error;  ///< Why it could not be read.
};

struct GateTotals {
  std::size_t fresh = 0, known = 0, gone = 0;
};

/// "file:line: message [code]" for each.
std::string gate_lines(const std::vector<Diagnostic>& news);
std::string gate_summary(const GateTotals& totals);
std::string junit_xml(const std::vector<GateCase>& cases);

}  // namespace winppd::cli

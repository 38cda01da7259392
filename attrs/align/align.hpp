// Rewrites a PPD so that CUPS reads it the way Windows reads the original.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "attrs/prepare/source.hpp"
#include "winppd/reading.hpp"

namespace winppd {

struct Change {
  Diagnostic what;
  bool assumed;  ///< It rests on a rule of ours.
};

struct Alignment {
  std::string text;
  std::vector<Change> changes;
  /// What could not be aligned, and where the result contradicts itself.
  std::vector<Diagnostic> warnings;
};

using IgnoredCodes = std::set<std::string, std::less<>>;

/// `ignored` holds the codes of parity checks whose cause is to stay. Throws Error.
Alignment align(Source source, const ReadOptions& options, const IgnoredCodes& ignored);

}  // namespace winppd

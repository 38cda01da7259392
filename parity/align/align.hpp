// Rewrites a PPD so that CUPS reads it the way Windows reads the original.
#pragma once

#include <string>
#include <vector>

#include "attrs/mend/mend.hpp"
#include "attrs/prepare/source.hpp"

namespace winppd {

struct Alignment {
  std::string text;
  std::vector<Change> changes;
  /// What could not be aligned, and where the result contradicts itself.
  std::vector<Diagnostic> warnings;
};

/// Throws Error.
Alignment align(Source source, const ReadOptions& options, const IgnoredCodes& ignored);

}  // namespace winppd

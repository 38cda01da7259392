// Rewrites a PPD so that CUPS reads it the way Windows reads the original.
#pragma once

#include <string>
#include <vector>

#include "attrs/mend/mend.hpp"
#include "attrs/prepare/source.hpp"
#include "parity/compare_values.hpp"

namespace winppd {

struct AlignGoal {
  IgnoredCodes ignored;
  bool windows_defaults = false;
};

struct Alignment {
  std::string text;
  std::vector<Change> changes;
  /// What could not be aligned, and where the result contradicts itself.
  std::vector<Diagnostic> warnings;
  /// With a target for the job: what still differs from it, and what CUPS sends instead.
  std::vector<Mismatch> left;
};

/// Throws Error.
Alignment align(Source source, const ReadOptions& options, const AlignGoal& goal);

}  // namespace winppd

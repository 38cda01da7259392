// Sets Windows' job beside CUPS's, and finds the cures by trying them.
#pragma once

#include "parity/jobs/secrets.hpp"
#include "queue/preview/cups_side.hpp"
#include "queue/preview/typed_options.hpp"

namespace winppd {

/// All of it is masked.
struct SideBySide {
  /// `typed` has the -o options, in CUPS's language or in Windows'.
  SideBySide(const Model& ppd, const std::vector<std::string>& typed, const CupsSide& cups,
             const Secrets& secrets);

  Secrets masks;
  std::vector<IdleOption> idle;
  TypedOptions windows_options;
  DeviceControl windows;
  std::vector<Mismatch> differences;
  std::vector<Notice> notices;
};

/// Gives each notice the first of its remedies after which it is gone and no other has come, or says that
/// there is none.
void find_cures(std::vector<Notice>& notices, const SideFinder& finder, const std::vector<std::string>& typed,
                const TrialOptions& options);

}  // namespace winppd

// Cures the PPD and the defaults of a queue that is in use, and keeps what its administrator has chosen.
#pragma once

#include "parity/align/align.hpp"
#include "parity/align/paper_changes.hpp"
#include "parity/options/request.hpp"

namespace winppd {

struct CureGoal {
  /// The PPD that the queue prints by now, where the cure starts from another: its original, or a new driver.
  std::optional<std::string> live;
  OptionValues queue_defaults;  ///< Those to start from.
  OptionValues options;
  IgnoredCodes ignored;
  std::vector<Mapping> mappings;
  /// Kept has Windows' order and wrapper, but leaves the defaults as they are now.
  enum class WindowsDefaults { No, Kept, Taken } windows_defaults = WindowsDefaults::No;
  bool is_colour_chosen = false;  ///< The default print-color-mode is not just cupsd's idea.
};

struct QueueCure : Alignment {
  OptionValues queue_defaults;
  std::vector<PaperChange> on_paper;
  std::vector<DefaultChange> defaults_changed;  ///< The PPD's.
  std::vector<std::string> notes;
  bool gets_postscript = true;
  std::string job_timeout;  ///< The PPD's, in seconds.
};

/// Throws Error.
QueueCure cure_queue(Source source, const CureGoal& goal);

/// cupsd's load_ppd() gives a queue with such a PPD print-color-mode=monochrome. From 2.4.3 on it spares CMYK
/// too, but the queue may be older than its server.
bool cupsd_imposes_grey(const Model& ppd);

/// With this default, pdftops leaves grey to the printer, so that a job can still type the vendor's colour.
inline constexpr const char* kKeepsColours = "pwg-raster-document-type";

}  // namespace winppd

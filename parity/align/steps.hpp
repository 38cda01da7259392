// The steps of align(). Each has a file of its name, and works on a fresh reading of what the steps before it
// wrote.
#pragma once

#include "parity/align/align.hpp"
#include "parity/align/ppd_edits.hpp"

namespace winppd {

struct Round {
  const Model& model;
  Draft draft;
  PpdEdits edits{model, draft.editor};
  std::vector<Diagnostic> warnings;

  void warn(const Entry* place, std::string_view code, std::string message) {
    warnings.push_back(
        model.document().diagnostic(place != nullptr ? *place : Entry{}, code, std::move(message)));
  }
};

/// Writes what misses a keyword or a value only by case or quotes as it was meant.
void respell(Round& round);

void apply_cures(Round& round, const std::vector<Finding>& findings);

/// Windows sends a resolution that stands outside *OpenUI, and CUPS does not.
void open_resolution(Round& round);
/// Makes CUPS start a job as a fresh install of Windows does.
void take_windows_defaults(Round& round, const IgnoredCodes& ignored);

/// Places where the first of two entries, or a default written out, does not fit the rest of the PPD.
std::vector<Diagnostic> find_contradictions(const Model& original, std::string_view aligned_text,
                                            const IgnoredCodes& ignored);

}  // namespace winppd

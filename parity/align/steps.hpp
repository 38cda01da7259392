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
  std::vector<NotTaken> not_taken;
  std::vector<std::string> secrets;

  void warn(const Entry* place, std::string_view code, std::string message) {
    warnings.push_back(
        model.document().diagnostic(place != nullptr ? *place : Entry{}, code, std::move(message)));
  }
};

/// Writes what misses a keyword or a value only by case or quotes as it was meant.
void respell(Round& round);

/// Mends what cupstestppd would fail, where that has one evident meaning.
void conform(Round& round);

void apply_cures(Round& round, const std::vector<Finding>& findings);

/// Windows sends a resolution that stands outside *OpenUI, and CUPS does not.
void open_resolution(Round& round);
/// Windows has a wrapper of its own for a PJL printer whose PPD has none.
void wrap_as_windows(Round& round);

/// Makes CUPS start a job as a fresh install of Windows does.
void take_windows_defaults(Round& round, const IgnoredCodes& ignored);

/// As `lpadmin -o` would, for the PPD's defaults and the queue's own. Throws Error for an option that cupsd
/// cannot use.
void choose_options(Round& round, const OptionValues& options, OptionValues& queue_defaults);
/// Takes out of the queue's defaults what would keep a job from starting as in Windows.
void release_for_windows(Round& round, OptionValues& queue_defaults);
/// Answers whether that changes anything.
bool make_default(Round& round, const Key& option);

/// For the PPD as it is to be installed.
std::vector<QueueDefault> queue_defaults_for(const Model& ppd, const AlignGoal& goal);

/// These three are in like/take_options.cpp. The job's options become the defaults, and come in its order.
std::optional<std::string> sign_of_another_printer(const DeviceControl& job, const Model& ppd);
void take_options(Round& round, const Example& example);
void take_order(Round& round, const Example& example);

/// Adds the job's PJL, tickets and code to the PPD, where CUPS would not send them.
void take_control(Round& round, const Example& example);
/// The same as a template. `rest` becomes the job without what the template now sends.
TemplateDraft draft_template(Round& round, const Example& example, DeviceControl& rest);

/// Places where the first of two entries, or a default written out, does not fit the rest of the PPD.
std::vector<Diagnostic> find_contradictions(const Model& original, std::string_view aligned_text,
                                            const IgnoredCodes& ignored);

}  // namespace winppd

// The settings of Windows' driver for one PPD: SetOptions, and the questions whose answers depend on it.
#pragma once

#include "winppd/ppd.hpp"

namespace winppd {

class Dialog;

/// Microsoft's SETOPTIONS_FLAG and SETOPTIONS_RESULT, with the same codes.
enum class OnConflict { Resolve = 1, Keep = 2 };
enum class SetResult { NoConflict, ConflictResolved, ConflictRemained };

/// A value: cheap to copy, and a copy changes on its own. It keeps its PPD alive. Several threads may call
/// the const members of one at once. A query about something unknown answers std::nullopt.
class WINPPD_EXPORT DriverSettings {
 public:
  /// As a fresh install of Windows starts, but with the PPD's own paper.
  explicit DriverSettings(const Ppd& ppd);
  /// A CUPS job's own choices: the PPD's defaults, and over them its options, such as "media=A4".
  explicit DriverSettings(const Ppd& ppd, const std::string& job_options);

  /// SetOptions. The pairs apply in order, and one that is unknown or not available is ignored.
  SetResult set_options(const std::vector<SelectedOption>& pairs, OnConflict on_conflict);

  /// GetOptions.
  [[nodiscard]] std::vector<SelectedOption> selected_options() const;
  [[nodiscard]] std::optional<std::string> selected_option(std::string_view feature) const;

  /// WhyConstrained: the first of the selected options that forbid this one.
  [[nodiscard]] std::optional<std::vector<SelectedOption>> why_constrained(std::string_view feature,
                                                                           std::string_view option) const;
  /// EnumConstrainedOptions.
  [[nodiscard]] std::optional<List> constrained_options(std::string_view feature) const;

  /// EnumFeatures and EnumOptions. Which of the driver's are available depends on the settings.
  [[nodiscard]] List features() const;
  [[nodiscard]] std::optional<List> options(std::string_view feature) const;

 private:
  std::shared_ptr<const Model> model_;
  std::shared_ptr<const Dialog> dialog_;
};

}  // namespace winppd

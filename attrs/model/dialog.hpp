// What Windows' two dialogs hold for one PPD: an option of each feature, the driver's own among them.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "attrs/model/driver_features.hpp"
#include "winppd/settings.hpp"

namespace winppd {

class Dialog {
 public:
  /// A fresh install's settings, with the PPD's own paper. The model must outlive it.
  explicit Dialog(const Model& ppd);
  /// These choices. Of CUPS's `job_options`, it takes those that stand for driver features.
  Dialog(const Model& ppd, Choices choices, const std::string& job_options);

  [[nodiscard]] const Model& ppd() const { return *ppd_; }
  [[nodiscard]] const Choices& choices() const { return choices_; }
  /// Whether the feature can be read and set now.
  [[nodiscard]] bool has(const DriverFeature& feature) const;
  /// For a feature of the table, available or not.
  [[nodiscard]] const std::string& driver_option(std::string_view keyword) const;
  /// Whether copies are to be collated, by the printer or else by the spooler.
  [[nodiscard]] bool collates() const;
  /// Whether the spooler sends the pages last first.
  [[nodiscard]] bool spooler_reverses() const;

  /// These four are as DriverSettings has them.
  [[nodiscard]] List features() const;
  [[nodiscard]] std::optional<List> options(std::string_view feature) const;
  [[nodiscard]] std::optional<std::string> selected_option(std::string_view feature) const;
  SetResult set_options(const std::vector<SelectedOption>& pairs, OnConflict on_conflict);

  /// Whether SetOptions would take the pair now, rather than ignore it.
  [[nodiscard]] bool accepts(const SelectedOption& pair) const;

 private:
  [[nodiscard]] Sheet sheet_of(std::string_view feature) const;
  [[nodiscard]] bool is_listed(const DriverFeature& feature) const;
  [[nodiscard]] bool spooler_collates() const;
  SetResult set_in(Sheet sheet, const std::vector<SelectedOption>& pairs, OnConflict on_conflict);
  void open_document_sheet();
  void read_devmode();
  void set_driver_option(std::string_view keyword, std::string_view option);
  void choose(Choice choice);
  void follow_driver_feature(std::string_view keyword);
  void settle();

  const Model* ppd_;
  Choices choices_;
  bool collates_ = true;
  bool custom_size_is_a_form_ = false;
  bool is_fresh_ = false;  ///< No document setting was made yet.
  std::array<std::string, kDriverFeatureCount> driver_options_;
};

/// The choices of Dialog(ppd).
Choices fresh_choices(const Model& ppd);

}  // namespace winppd

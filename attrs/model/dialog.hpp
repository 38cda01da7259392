// What Windows' dialog holds for one PPD: an option of each feature, the driver's own among them.
#pragma once

#include "attrs/model/driver_features.hpp"
#include "winppd/settings.hpp"

namespace winppd {

class Dialog {
 public:
  /// `job_options` are CUPS's. The model must outlive it.
  explicit Dialog(const Model& ppd, const std::string& job_options = {});
  Dialog(const Model& ppd, Choices choices, const std::string& job_options);

  [[nodiscard]] const Model& ppd() const { return *ppd_; }
  [[nodiscard]] const Choices& choices() const { return choices_; }
  [[nodiscard]] bool has(const DriverFeature& feature) const;
  /// For a feature of the table, available or not.
  [[nodiscard]] const std::string& driver_option(std::string_view keyword) const;

  /// These four are as DriverSettings has them.
  [[nodiscard]] List features() const;
  [[nodiscard]] std::optional<List> options(std::string_view feature) const;
  [[nodiscard]] std::optional<std::string> selected_option(std::string_view feature) const;
  SetResult set_options(const std::vector<SelectedOption>& pairs, OnConflict on_conflict);

  /// Whether SetOptions would take the pair now, rather than ignore it.
  [[nodiscard]] bool accepts(const SelectedOption& pair) const;

 private:
  void set_driver_option(std::string_view keyword, std::string_view option);
  void choose(Choice choice);
  void follow_driver_feature(std::string_view keyword);
  void settle();
  [[nodiscard]] bool spooler_must_reverse() const;
  [[nodiscard]] bool spooler_must_collate() const;

  const Model* ppd_;
  Choices choices_;
  std::array<std::string, kDriverFeatureCount> driver_options_;
};

}  // namespace winppd

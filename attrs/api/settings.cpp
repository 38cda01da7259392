#include "winppd/settings.hpp"

#include "attrs/model/dialog.hpp"

namespace winppd {

DriverSettings::DriverSettings(const Ppd& ppd, const std::string& job_options)
    : model_(ppd.model_), dialog_(std::make_shared<const Dialog>(*model_, job_options)) {}

SetResult DriverSettings::set_options(const std::vector<SelectedOption>& pairs, OnConflict on_conflict) {
  auto changed = std::make_shared<Dialog>(*dialog_);
  const SetResult result = changed->set_options(pairs, on_conflict);
  dialog_ = std::move(changed);
  return result;
}

std::vector<SelectedOption> DriverSettings::selected_options() const {
  std::vector<SelectedOption> selected;
  for (auto& feature : features()) {
    if (auto option = selected_option(feature)) selected.push_back({std::move(feature), std::move(*option)});
  }
  return selected;
}

std::optional<std::string> DriverSettings::selected_option(std::string_view feature) const {
  return dialog_->selected_option(feature);
}

std::optional<std::vector<SelectedOption>> DriverSettings::why_constrained(std::string_view feature,
                                                                           std::string_view option) const {
  std::vector<SelectedOption> reasons;
  const auto choice = model_->find_choice(feature, option);
  // No constraint can name a driver feature.
  if (!choice)
    return dialog_->accepts({std::string(feature), std::string(option)}) ? std::optional(reasons)
                                                                         : std::nullopt;
  for (const auto& reason : model_->constraints().reasons(dialog_->choices(), *choice)) {
    const Key key = model_->key(reason);
    reasons.push_back({std::string(key.keyword), std::string(key.option)});
  }
  return reasons;
}

std::optional<List> DriverSettings::constrained_options(std::string_view feature) const {
  List keywords;
  const Feature* found = model_->find(feature);
  if (found == nullptr)
    return find_driver_feature(feature) != nullptr ? std::optional(keywords) : std::nullopt;
  const auto constrained = model_->constraints().constrained(dialog_->choices(), model_->index_of(*found));
  for (std::size_t i = 0; i < constrained.size(); ++i) {
    if (constrained[i]) keywords.emplace_back(found->options[i].keyword);
  }
  return keywords;
}

List DriverSettings::features() const { return dialog_->features(); }

std::optional<List> DriverSettings::options(std::string_view feature) const {
  return dialog_->options(feature);
}

}  // namespace winppd

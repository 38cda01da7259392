#include "winppd/settings.hpp"

#include "attrs/model/dialog.hpp"
#include "attrs/model/selection.hpp"

namespace winppd {

DriverSettings::DriverSettings(const Ppd& ppd)
    : model_(ppd.model_), dialog_(std::make_shared<const Dialog>(*model_)) {}

DriverSettings::DriverSettings(const Ppd& ppd, const std::string& job_options)
    : model_(ppd.model_),
      dialog_(std::make_shared<const Dialog>(*model_, choices_of_job(*model_, job_options), job_options)) {}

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
  const auto choice = model_->find_choice(feature, option);
  if (!choice) return std::nullopt;
  const auto reasons = model_->constraints().reasons(dialog_->choices(), *choice);
  if (reasons.empty()) return std::vector<SelectedOption>();
  const Key key = model_->key(reasons.front());
  return std::vector<SelectedOption>{{std::string(key.keyword), std::string(key.option)}};
}

std::optional<List> DriverSettings::constrained_options(std::string_view feature) const {
  List keywords;
  const Feature* found = model_->find(feature);
  if (found == nullptr) return std::nullopt;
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

#include "attrs/model/dialog.hpp"

#include "attrs/library/job_options.hpp"
#include "attrs/model/resolve_conflicts.hpp"
#include "attrs/model/selection.hpp"
#include "attrs/prepare/keywords.hpp"

#include <utility>

namespace winppd {
namespace {

constexpr std::string_view kSpooling = "%MetafileSpooling";
constexpr std::string_view kOrder = "%PageOrder";
constexpr std::string_view kLayout = "%PagePerSheet";

std::size_t row_of(std::string_view keyword) {
  return static_cast<std::size_t>(std::ranges::find(kDriverFeatures, keyword, &DriverFeature::keyword) -
                                  kDriverFeatures.begin());
}

}  // namespace

Dialog::Dialog(const Model& ppd, const std::string& job_options)
    : Dialog(ppd, choices_of_job(ppd, job_options), job_options) {}

Dialog::Dialog(const Model& ppd, Choices choices, const std::string& job_options)
    : ppd_(&ppd), choices_(std::move(choices)) {
  const JobOptions parsed(job_options);
  for (const auto& feature : kDriverFeatures) {
    const auto asked = feature.job_option != nullptr
                           ? parse_option(feature, parsed.find(feature.job_option).value_or(""))
                           : std::nullopt;
    set_driver_option(feature.keyword,
                      asked.value_or(std::get<std::string>(initial_option(ppd, feature, choices_).data)));
  }
}

bool Dialog::has(const DriverFeature& feature) const {
  return feature.available == nullptr || feature.available(*ppd_, choices_);
}

const std::string& Dialog::driver_option(std::string_view keyword) const {
  return driver_options_.at(row_of(keyword));
}

void Dialog::set_driver_option(std::string_view keyword, std::string_view option) {
  driver_options_.at(row_of(keyword)) = option;
}

List Dialog::features() const {
  List keywords;
  for (const auto& feature : ppd_->features()) keywords.emplace_back(feature.keyword);
  for (const auto& feature : kDriverFeatures) {
    if (has(feature)) keywords.emplace_back(feature.keyword);
  }
  return keywords;
}

std::optional<List> Dialog::options(std::string_view feature) const {
  List keywords;
  if (const Feature* found = ppd_->find(feature)) {
    for (const auto& option : found->options) keywords.emplace_back(option.keyword);
    return keywords;
  }
  const DriverFeature* driver = find_driver_feature(feature);
  if (driver == nullptr || driver->kind != DriverFeature::Kind::Listed || !has(*driver)) return std::nullopt;
  for (const auto option : words(driver->options)) {
    if (driver->supports == nullptr || driver->supports(*ppd_, choices_, option))
      keywords.emplace_back(option);
  }
  return keywords;
}

std::optional<std::string> Dialog::selected_option(std::string_view feature) const {
  if (const Item item = selected_item(*ppd_, choices_, feature);
      item.option != nullptr && !is_only_listed(feature))
    return std::string(item.option->keyword);
  const DriverFeature* driver = find_driver_feature(feature);
  if (driver != nullptr && has(*driver)) return driver_option(feature);
  // A switch that the printer lacks is off.
  if (driver != nullptr && driver->kind == DriverFeature::Kind::Listed) return "False";
  return std::nullopt;
}

bool Dialog::accepts(const SelectedOption& pair) const {
  if (const DriverFeature* driver = find_driver_feature(pair.feature))
    return has(*driver) && accept_option(*ppd_, choices_, *driver, pair.option);
  return !is_only_listed(pair.feature) && ppd_->find_choice(pair.feature, pair.option);
}

bool Dialog::spooler_must_reverse() const {
  return (driver_option(kOrder) == "BackToFront") != printer_reverses(*ppd_, choices_);
}

bool Dialog::spooler_must_collate() const {
  const auto on = ppd_->find_choice("Collate", "True");
  return on && choices_[on->feature] == on->option && !ppd_->constraints().reasons(choices_, *on).empty();
}

// With the side effects of Microsoft's page "PPD Features".
void Dialog::choose(Choice choice) {
  const bool changes = std::exchange(choices_[choice.feature], choice.option) != choice.option;
  const auto [feature, option] = ppd_->key(choice);
  if (feature == "PageSize" || feature == "PageRegion") {
    if (const auto twin = ppd_->find_choice(feature == "PageSize" ? "PageRegion" : "PageSize", option))
      choices_[twin->feature] = twin->option;
  }
  if (feature == "OutputOrder")
    set_driver_option(kOrder, option == "Reverse" ? "BackToFront" : "FrontToBack");
  if (feature == "OutputBin" && changes && spooler_must_reverse()) set_driver_option(kSpooling, "True");
}

// The side effects of Microsoft's page "Driver Features".
void Dialog::follow_driver_feature(std::string_view keyword) {
  const auto select = [this](std::string_view feature, std::string_view option) {
    if (const auto choice = ppd_->find_choice(feature, option)) choices_[choice->feature] = choice->option;
  };
  if (keyword == kSpooling && driver_option(kSpooling) == "False") {
    if (driver_option(kLayout) == "Booklet") set_driver_option(kLayout, "1");
    if (spooler_must_collate()) select("Collate", "False");
    set_driver_option(kOrder, printer_reverses(*ppd_, choices_) ? "BackToFront" : "FrontToBack");
  } else if (keyword == kOrder) {
    select("OutputOrder", driver_option(kOrder) == "BackToFront" ? "Reverse" : "Normal");
    if (spooler_must_reverse()) set_driver_option(kSpooling, "True");
  } else if (keyword == kLayout && driver_option(kLayout) == "Booklet") {
    set_driver_option(kSpooling, "True");
    const auto two_sided = two_sided_choice(*ppd_, choices_);
    if (two_sided && is_one_sided(selected_option("Duplex").value_or(""))) choose(*two_sided);
  }
}

// What Windows does once all the pairs are applied.
void Dialog::settle() {
  if (spooler_must_collate()) set_driver_option(kSpooling, "True");
  if (driver_option(kLayout) == "Booklet" && is_one_sided(selected_option("Duplex").value_or("")))
    set_driver_option(kLayout, "2");
}

SetResult Dialog::set_options(const std::vector<SelectedOption>& pairs, OnConflict on_conflict) {
  const Choices before = choices_;
  std::vector<std::size_t> just_set;
  const auto protect = [&](std::string_view keyword) {
    if (const Feature* feature = ppd_->find(keyword)) just_set.push_back(ppd_->index_of(*feature));
  };
  for (const auto& [feature, option] : pairs) {
    if (!accepts({feature, option})) continue;
    if (const auto choice = ppd_->find_choice(feature, option)) {
      choose(*choice);
      protect(feature == "PageRegion" ? "PageSize" : feature);
    } else if (const DriverFeature* driver = find_driver_feature(feature)) {
      set_driver_option(feature, accept_option(*ppd_, choices_, *driver, option).value_or(option));
      follow_driver_feature(feature);
      // These stand or fall with a feature of the PPD.
      if (option == "Booklet") protect("Duplex");
      if (feature == kOrder) protect("OutputOrder");
      if (driver->kind == DriverFeature::Kind::CustomSize) protect("PageSize");
    }
  }
  settle();
  if (ppd_->constraints().conflicts(choices_).empty()) return SetResult::NoConflict;
  const auto resolved = on_conflict == OnConflict::Resolve
                            ? resolve_conflicts(*ppd_, choices_, before, just_set)
                            : std::nullopt;
  if (!resolved) return SetResult::ConflictRemained;
  const Choices conflicting = choices_;
  for (std::size_t feature = 0; feature < conflicting.size(); ++feature) {
    if ((*resolved)[feature] != conflicting[feature]) choose({feature, (*resolved)[feature]});
  }
  settle();
  return SetResult::ConflictResolved;
}

}  // namespace winppd

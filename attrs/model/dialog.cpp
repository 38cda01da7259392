#include "attrs/model/dialog.hpp"

#include "attrs/library/job_options.hpp"
#include "attrs/model/custom_size.hpp"
#include "attrs/model/devmode.hpp"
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

bool is_on(std::string_view option) { return is_one_of(option, {"True", "On"}); }

// Collate's option for on or for off, or else its other one.
std::size_t collate_option(const Feature& feature, bool collates) {
  std::size_t found = kNoOption;
  for (std::size_t i = 0; i < feature.options.size(); ++i) {
    const auto keyword = feature.options[i].keyword;
    if (!is_on(keyword) && !is_one_of(keyword, {"False", "Off"})) continue;
    if (is_on(keyword) == collates) return i;
    found = i;
  }
  return found;
}

// The DEVMODE has fields of its own for these, and a field always holds some option.
bool has_devmode_field(std::string_view keyword) {
  return is_resolution(keyword) ||
         is_one_of(keyword, {"PageSize", "InputSlot", "Duplex", "MediaType", "Collate"});
}

std::size_t first_value_of_field(const Feature& feature) {
  if (feature.options.empty()) return kNoOption;
  if (feature.keyword == "Collate") return collate_option(feature, /*collates=*/true);
  return feature.keyword == "InputSlot" ? 0 : feature.default_index;
}

// What an install stores: the defaults, resolved within each sheet, but with the automatic tray and with
// collation.
Choices installed_choices(const Model& ppd) {
  Choices choices = ppd.defaults();
  resolve_conflicts(ppd, choices, Sheet::Printer);
  resolve_conflicts(ppd, choices, Sheet::DocumentAlone);
  for (const auto& feature : ppd.features()) {
    if (has_devmode_field(feature.keyword)) choices[ppd.index_of(feature)] = first_value_of_field(feature);
  }
  pass_through_devmode(ppd, choices);
  return choices;
}

}  // namespace

Choices fresh_choices(const Model& ppd) {
  Choices choices = installed_choices(ppd);
  resolve_conflicts(ppd, choices, Sheet::Document);
  return choices;
}

Dialog::Dialog(const Model& ppd) : Dialog(ppd, fresh_choices(ppd), "") { is_fresh_ = true; }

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
  if (feature.kind == DriverFeature::Kind::CustomSize && custom_size_is_a_form_) return false;
  return feature.available == nullptr || feature.available(*ppd_, choices_);
}

const std::string& Dialog::driver_option(std::string_view keyword) const {
  return driver_options_.at(row_of(keyword));
}

void Dialog::set_driver_option(std::string_view keyword, std::string_view option) {
  driver_options_.at(row_of(keyword)) = option;
}

bool Dialog::is_listed(const DriverFeature& feature) const {
  return feature.kind == DriverFeature::Kind::CustomSize || has(feature);
}

List Dialog::features() const {
  List keywords;
  for (const auto& feature : kDriverFeatures) {
    if (is_listed(feature)) keywords.emplace_back(feature.keyword);
  }
  for (const auto& feature : ppd_->features()) keywords.emplace_back(feature.keyword);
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
    // Booklet is listed even where SetOptions ignores it.
    if (driver->supports == nullptr || feature == kLayout || driver->supports(*ppd_, choices_, option))
      keywords.emplace_back(option);
  }
  return keywords;
}

std::optional<std::string> Dialog::selected_option(std::string_view feature) const {
  if (const Item item = selected_item(*ppd_, choices_, feature); item.option != nullptr)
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

Sheet Dialog::sheet_of(std::string_view feature) const {
  if (const DriverFeature* driver = find_driver_feature(feature)) return driver->sheet;
  const Feature* own = ppd_->find(feature);
  return own != nullptr && own->is_installable ? Sheet::Printer : Sheet::Document;
}

bool Dialog::spooler_reverses() const {
  return (driver_option(kOrder) == "BackToFront") != printer_reverses(*ppd_, choices_);
}

bool Dialog::spooler_collates() const {
  const Feature* feature = ppd_->find("Collate");
  const auto option = feature != nullptr ? collate_option(*feature, /*collates=*/true) : kNoOption;
  return collates_ &&
         (option == kNoOption || !is_installed(*ppd_, choices_, {ppd_->index_of(*feature), option}));
}

bool Dialog::collates() const { return spooler_collates() || is_on(selected_option("Collate").value_or("")); }

// With the side effects of Microsoft's page "PPD Features".
void Dialog::choose(Choice choice) {
  choices_[choice.feature] = choice.option;
  const auto [feature, option] = ppd_->key(choice);
  if (feature == "PageSize") custom_size_is_a_form_ = false;
  if (feature == "Collate") collates_ = is_on(option);
  if (feature == "OutputOrder")
    set_driver_option(kOrder, option == "Reverse" ? "BackToFront" : "FrontToBack");
  if (feature == "OutputBin" && spooler_reverses()) set_driver_option(kSpooling, "True");
}

// The side effects of Microsoft's page "Driver Features".
void Dialog::follow_driver_feature(std::string_view keyword) {
  const auto select = [this](std::string_view feature, std::string_view option) {
    const auto choice = ppd_->find_choice(feature, option);
    if (choice && choices_[choice->feature] != kNoOption) choices_[choice->feature] = choice->option;
  };
  if (keyword == kSpooling && driver_option(kSpooling) == "False") {
    if (driver_option(kLayout) == "Booklet") set_driver_option(kLayout, "1");
    if (spooler_collates()) {
      collates_ = false;
      select("Collate", "False");
    }
    set_driver_option(kOrder, printer_reverses(*ppd_, choices_) ? "BackToFront" : "FrontToBack");
  } else if (keyword == kOrder) {
    select("OutputOrder", driver_option(kOrder) == "BackToFront" ? "Reverse" : "Normal");
    if (spooler_reverses()) set_driver_option(kSpooling, "True");
  } else if (keyword == kLayout && driver_option(kLayout) == "Booklet") {
    set_driver_option(kSpooling, "True");
    const auto two_sided = two_sided_choice(*ppd_, choices_);
    if (two_sided && is_one_sided(selected_option("Duplex").value_or(""))) choose(*two_sided);
  }
}

// What Windows does once all the pairs are applied.
void Dialog::settle() {
  if (spooler_collates()) set_driver_option(kSpooling, "True");
  if (driver_option(kLayout) == "Booklet" && is_one_sided(selected_option("Duplex").value_or("")))
    set_driver_option(kLayout, "2");
}

// After other options are installed, Windows resolves the document's stored settings without being asked.
void Dialog::open_document_sheet() {
  Choices stored = is_fresh_ ? installed_choices(*ppd_) : choices_;
  for (const auto& feature : ppd_->features()) {
    const auto index = ppd_->index_of(feature);
    if (feature.is_installable) stored[index] = choices_[index];
    if (feature.keyword == "Collate") stored[index] = collate_option(feature, collates_);
  }
  resolve_conflicts(*ppd_, stored, Sheet::Document);
  for (const auto& feature : ppd_->features()) {
    if (!feature.is_installable) choices_[ppd_->index_of(feature)] = stored[ppd_->index_of(feature)];
  }
}

void Dialog::read_devmode() {
  is_fresh_ = false;
  for (const auto& feature : ppd_->features()) {
    auto& option = choices_[ppd_->index_of(feature)];
    if (option == kNoOption && has_devmode_field(feature.keyword)) option = first_value_of_field(feature);
  }
  if (const auto form = pass_through_devmode(*ppd_, choices_)) {
    set_driver_option("%CustomPageSize", CustomSize::of_sheet(*ppd_, *form).text());
    custom_size_is_a_form_ = true;
  }
}

SetResult Dialog::set_in(Sheet sheet, const std::vector<SelectedOption>& pairs, OnConflict on_conflict) {
  if (sheet == Sheet::Document) read_devmode();
  const std::string layout = driver_option(kLayout);
  for (const auto& [feature, option] : pairs) {
    if (sheet_of(feature) != sheet) continue;
    // A booklet that cannot be had also undoes an earlier layout of this call.
    if (feature == kLayout && option == "Booklet") set_driver_option(kLayout, layout);
    if (!accepts({feature, option})) continue;
    if (const auto choice = ppd_->find_choice(feature, option)) {
      choose(*choice);
    } else if (const DriverFeature* driver = find_driver_feature(feature)) {
      set_driver_option(feature, accept_option(*ppd_, choices_, *driver, option).value_or(option));
      follow_driver_feature(feature);
    }
  }
  Choices resolved = choices_;
  const bool has_conflict = resolve_conflicts(*ppd_, resolved, sheet);
  if (on_conflict == OnConflict::Resolve) choices_ = std::move(resolved);
  settle();
  if (!has_conflict) return SetResult::NoConflict;
  return on_conflict == OnConflict::Resolve ? SetResult::ConflictResolved : SetResult::ConflictRemained;
}

// Each of Windows' dialogs takes only its own features. Here the printer's go first, as they would there.
SetResult Dialog::set_options(const std::vector<SelectedOption>& pairs, OnConflict on_conflict) {
  const auto is_for_printer = [this](const SelectedOption& pair) {
    return sheet_of(pair.feature) == Sheet::Printer;
  };
  if (std::ranges::none_of(pairs, is_for_printer)) return set_in(Sheet::Document, pairs, on_conflict);
  const Choices before = choices_;
  const SetResult of_printer = set_in(Sheet::Printer, pairs, on_conflict);
  if (choices_ != before) open_document_sheet();
  if (std::ranges::all_of(pairs, is_for_printer)) return of_printer;
  return std::max(of_printer, set_in(Sheet::Document, pairs, on_conflict));
}

}  // namespace winppd

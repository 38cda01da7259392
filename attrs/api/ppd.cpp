#include "winppd/ppd.hpp"

#include "attrs/model/attributes.hpp"
#include "attrs/prepare/prepare.hpp"
#include "winppd/settings.hpp"

namespace winppd {
namespace {

std::optional<Item> find_item(const Model& ppd, std::string_view feature_name) {
  const Feature* feature = ppd.find(feature_name);
  if (feature == nullptr) return std::nullopt;
  return Item{ppd, feature};
}

std::optional<Item> find_item(const Model& ppd, std::string_view feature, std::string_view option) {
  auto item = find_item(ppd, feature);
  if (item) item->option = item->feature->find(option);
  return item && item->option != nullptr ? item : std::nullopt;
}

std::optional<Value> query(const std::optional<Item>& item, std::string_view name) {
  if (!item || find_attribute(*item, name) == nullptr) return std::nullopt;
  return value_of(*item, name);
}

std::optional<List> names(const std::optional<Item>& item) {
  if (!item) return std::nullopt;
  return attribute_names(*item);
}

}  // namespace

Ppd::Ppd(std::shared_ptr<const Model> model) : model_(std::move(model)) {}

Ppd Ppd::open(const std::filesystem::path& path, const ReadOptions& options) {
  return Ppd(std::make_shared<const Model>(prepare(Source::from_file(path), options)));
}

Ppd Ppd::parse(std::string bytes, const std::string& name, const ReadOptions& options) {
  return Ppd(std::make_shared<const Model>(prepare({std::move(bytes), name}, options)));
}

const std::vector<Diagnostic>& Ppd::warnings() const { return model_->document().warnings; }

std::optional<Value> Ppd::global_attribute(std::string_view name) const { return query(Item{*model_}, name); }

std::optional<Value> Ppd::feature_attribute(std::string_view feature, std::string_view name) const {
  return query(find_item(*model_, feature), name);
}

std::optional<Value> Ppd::option_attribute(std::string_view feature, std::string_view option,
                                           std::string_view name) const {
  return query(find_item(*model_, feature, option), name);
}

List Ppd::global_attribute_names() const { return attribute_names({*model_}); }

std::optional<List> Ppd::feature_attribute_names(std::string_view feature) const {
  return names(find_item(*model_, feature));
}

std::optional<List> Ppd::option_attribute_names(std::string_view feature, std::string_view option) const {
  return names(find_item(*model_, feature, option));
}

List Ppd::features() const { return DriverSettings(*this).features(); }

std::optional<List> Ppd::options(std::string_view feature) const {
  const Feature* found = model_->find(feature);
  if (found == nullptr) return DriverSettings(*this).options(feature);
  List keywords;
  for (const auto& option : found->options) keywords.emplace_back(option.keyword);
  return keywords;
}

std::vector<SelectedOption> Ppd::selected_options(const std::string& job_options) const {
  return DriverSettings(*this, job_options).selected_options();
}

}  // namespace winppd

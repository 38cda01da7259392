#include "attrs/model/model.hpp"

#include "attrs/model/feature_list.hpp"
#include "attrs/prepare/keywords.hpp"

namespace winppd {

const Option* Feature::find(std::string_view option) const {
  const auto found = std::ranges::find(options, option, &Option::keyword);
  return found == options.end() ? nullptr : &*found;
}

const Option& Feature::default_option() const {
  static constexpr Option kNone;
  return options.empty() ? kNone : options[default_index];
}

Model::Model(Document document) : document_(std::move(document)), reading_(document_) {
  features_ = list_features(*this);
  for (const auto& feature : features_) feature_indexes_.emplace(feature.keyword, feature_indexes_.size());
}

const Feature* Model::find(std::string_view feature) const {
  const auto found = feature_indexes_.find(feature);
  return found == feature_indexes_.end() ? nullptr : &features_[found->second];
}

std::optional<Choice> Model::find_choice(std::string_view feature, std::string_view option) const {
  const Feature* found = find(feature);
  const Option* chosen = found != nullptr ? found->find(option) : nullptr;
  if (chosen == nullptr) return std::nullopt;
  return Choice{index_of(*found), static_cast<std::size_t>(chosen - found->options.data())};
}

Choices Model::defaults() const {
  Choices choices;
  for (const auto& feature : features_) {
    const bool has_none = is_only_listed(feature.keyword) || feature.options.empty() ||
                          (feature.type == "PickMany" && feature.default_entry == nullptr);
    choices.push_back(has_none ? kNoOption : feature.default_index);
  }
  return choices;
}

const Constraints& Model::constraints() const {
  std::call_once(constraints_read_, [this] { constraints_.emplace(*this); });
  return *constraints_;
}

Fact Model::fact(std::string_view keyword, std::string_view option) const {
  const Entry* entry = document_.first({keyword, option});
  return entry != nullptr ? reading_.fact(*entry) : Fact{};
}

std::vector<Fact> Model::all_facts(std::string_view keyword) const {
  std::vector<Fact> found;
  for (const auto& entry : document_.entries) {
    if (entry.keyword == keyword && is_live(entry) && !document_.is_option(entry))
      found.push_back(reading_.fact(entry));
  }
  return found;
}

const Order* Model::order(const Feature& feature, const Option& option) const {
  const Order* own = order(feature.keyword, option.keyword);
  return own != nullptr ? own : order(feature.keyword);
}

std::string Model::invocation(const Fact& code) {
  if (!code) return {};
  const auto text = with_own_line_ends(code);
  // The keyword alone decides this, not *JCLOpenUI or the section.
  return code.entry->keyword.starts_with("JCL") ? decode_hex(text) : std::string(text);
}

}  // namespace winppd

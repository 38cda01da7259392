#include "attrs/model/model.hpp"

#include "attrs/library/library_text.hpp"
#include "attrs/model/feature_list.hpp"
#include "attrs/prepare/keywords.hpp"

namespace winppd {
namespace {

Key order_key(std::string_view feature, std::string_view option) {
  return {is_resolution(feature) ? "Resolution" : feature, option};
}

}  // namespace

const Option* Feature::find(std::string_view option) const {
  const auto found = std::ranges::find(options, option, &Option::keyword);
  return found == options.end() ? nullptr : &*found;
}

Model::Model(Document document) : document_(std::move(document)) {
  read_orders();
  read_through_library();
  for (const auto& feature : features_) feature_indexes_.emplace(feature.keyword, feature_indexes_.size());
}

void Model::read_orders() {
  for (const auto& entry : document_.entries) {
    if (!is_order(entry.keyword) || !is_live(entry)) continue;
    if (const auto order = parse_order(entry)) {
      orders_.try_emplace(order_key(order->target.keyword, order->target.option), *order);
    }
  }
}

void Model::read_through_library() {
  FeatureList list(document_);
  for (const auto& text : texts_for_reading(document_)) {
    const auto& ppd = library_.emplace_back(text);
    if (ppd.refusal()) {
      document_.refuse({}, "library", "the PPD library refuses the prepared text: " + ppd.refusal()->reason);
    }
    for (const auto& option : ppd.options()) list.add(option);
    for (const auto& attribute : ppd.attributes()) {
      if (const Entry* entry = tagged_entry(document_, attribute.text)) {
        first_facts_.try_emplace(key_of(*entry), facts_.size());
        facts_.push_back({entry, whole_value(*entry, attribute.value)});
      }
    }
  }
  features_ = std::move(list).finish(*this);
}

const Feature* Model::find(std::string_view feature) const {
  const auto found = feature_indexes_.find(feature);
  return found == feature_indexes_.end() ? nullptr : &features_[found->second];
}

Fact Model::fact(std::string_view keyword, std::string_view option) const {
  if (const auto found = first_facts_.find({keyword, option}); found != first_facts_.end())
    return facts_[found->second];
  // The library keeps sizes and custom parameters only as floats.
  const Entry* entry = document_.first({keyword, option});
  return entry != nullptr ? Fact{entry, entry->value} : Fact{};
}

std::vector<Fact> Model::all_facts(std::string_view keyword) const {
  std::vector<Fact> found;
  std::ranges::copy_if(facts_, std::back_inserter(found),
                       [&](const Fact& fact) { return fact.entry->keyword == keyword; });
  return found;
}

const Order* Model::order(std::string_view feature, std::string_view option) const {
  const auto found = orders_.find(order_key(feature, option));
  return found == orders_.end() ? nullptr : &found->second;
}

const Order* Model::order(const Feature& feature, const Option& option) const {
  if (!option.code) return nullptr;
  const Order* own = order(option.code.entry->keyword, option.code.entry->option);
  return own != nullptr || option.code.entry->keyword == feature.keyword
             ? own
             : order(feature.keyword, option.keyword);
}

bool Model::is_jcl(const Entry& entry) const {
  const Entry* header = document_.is_option(entry) ? document_.at(entry.block) : nullptr;
  if (entry.keyword == "JCLResolution" || (header != nullptr && header->keyword == "JCLOpenUI")) return true;
  const Order* ordered = order(entry.keyword);
  // The resolution keywords share one order, but not one language.
  return ordered != nullptr && ordered->section == "JCLSetup" && ordered->target.keyword == entry.keyword;
}

std::string Model::invocation(const Fact& code) const {
  return code && contains(code.value, "<") && is_jcl(*code.entry) ? decode_hex(code.value)
                                                                  : std::string(code.value);
}

}  // namespace winppd

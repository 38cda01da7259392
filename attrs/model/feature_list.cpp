#include "attrs/model/feature_list.hpp"

#include <algorithm>
#include <unordered_map>

#include "attrs/prepare/keywords.hpp"

namespace winppd {
namespace {

// An entry that describes an option makes it too.
std::string_view feature_described_by(std::string_view keyword) {
  if (is_one_of(keyword, {"ImageableArea", "PaperDimension"})) return "PageSize";
  if (is_one_of(keyword, {"VMOption", "FCacheSize"})) return "InstalledMemory";
  if (is_one_of(keyword, {"ResScreenFreq", "ResScreenAngle"})) return "Resolution";
  if (keyword == "RequiresPageRegion") return "InputSlot";
  return keyword == "PageStackOrder" ? "OutputBin" : "";
}

// Features and their options stand in the order in which the file first speaks of them.
class Lister {
 public:
  explicit Lister(const Model& model) : model_(model) {}

  std::vector<Feature> run() && {
    option_indexes_.reserve(model_.document().firsts.size());
    for (const auto& entry : model_.document().entries) {
      current_ = &entry;
      if (model_.document().is_indexed(entry)) take(entry);
    }
    for (std::size_t i = 0; i < features_.size(); ++i) choose_default(features_[i], defaults_[i]);
    // A leading % would pass for a driver feature.
    std::erase_if(features_, [](const Feature& feature) { return feature.keyword.starts_with('%'); });
    std::stable_partition(features_.begin(), features_.end(),
                          [](const Feature& feature) { return !feature.is_installable; });
    return std::move(features_);
  }

 private:
  void take(const Entry& entry) {
    const auto keyword = entry.keyword;
    if (entry.option.empty()) {
      if (keyword.starts_with("Default")) take_default(entry);
      if (is_one_of(keyword, {"MaxMediaWidth", "MaxMediaHeight", "HWMargins"}))
        option("PageSize", "CustomPageSize", nullptr);
    } else if (opens_feature(keyword)) {
      take_header(entry);
    } else if (keyword == "ManualFeed" || keyword == "CustomPageSize") {
      const Key key = as_windows_names(key_of(entry));
      if (key.keyword != keyword) give_code(option(key.keyword, key.option, nullptr), entry);
    } else if (model_.document().is_option(entry)) {
      if (keyword != "Duplex" || is_one_of(entry.option, {"None", "DuplexTumble", "DuplexNoTumble"}))
        give_code(option(keyword, entry.option, &entry), entry);
    } else if (const auto owner = feature_described_by(keyword); !owner.empty()) {
      take_description(owner, entry);
    }
  }

  void take_description(std::string_view owner, const Entry& entry) {
    if (owner == "OutputBin" && !indexes_.contains(owner)) return;
    if (owner == "InputSlot" && entry.option == "All") return;
    option(owner, entry.option, &entry);
  }

  // The resolution keywords make one feature, which has their name only if an *OpenUI comes first.
  std::size_t index_of(std::string_view keyword) {
    const auto [found, is_new] = indexes_.try_emplace(merged_name(keyword), features_.size());
    if (is_new) {
      features_.push_back(
          {.keyword = found->first, .start = current_, .is_installable = keyword == "InstalledMemory"});
      if (keyword == "InputSlot") features_.back().options.push_back({kFormTrayOption});
      defaults_.emplace_back();
    }
    return found->second;
  }

  void take_header(const Entry& header) {
    const auto keyword = feature_of(header);
    if (keyword == "ManualFeed") return;
    const bool is_new = !indexes_.contains(merged_name(keyword));
    Feature& feature = features_[index_of(keyword)];
    if (is_new) feature.keyword = keyword;
    if (feature.header == nullptr) feature.header = &header;
    if (feature.label == nullptr && !header.translation.empty()) feature.label = &header;
    if (header.value != "PickOne") feature.type = header.value;
    if (header.installable != kNoEntry && !needs_no_block(keyword)) feature.is_installable = true;
  }

  void take_default(const Entry& entry) {
    const auto keyword = without_prefix(entry.keyword, "Default");
    const Entry* header = model_.document().at(entry.block);
    const bool is_in_own_block =
        header != nullptr && feature_of(*header) == keyword && keyword != "ManualFeed";
    if (!is_in_own_block && (!needs_no_block(keyword) || keyword == "SetResolution")) return;
    const std::size_t index = index_of(keyword);
    if (!defaults_[index]) defaults_[index] = model_.reading().fact(entry);
  }

  Option& option(std::string_view keyword, std::string_view name, const Entry* label) {
    auto& options = features_[index_of(keyword)].options;
    const auto [found, is_new] = option_indexes_.try_emplace({merged_name(keyword), name}, options.size());
    if (is_new) options.push_back({name});
    Option& own = options[found->second];
    if (label != nullptr &&
        (own.label == nullptr || (own.label->translation.empty() && !label->translation.empty())))
      own.label = label;
    return own;
  }

  void give_code(Option& option, const Entry& entry) const {
    if (!option.code) option.code = model_.reading().fact(entry);
  }

  // A default makes an option of its own where the feature has no other.
  static void choose_default(Feature& feature, const Fact& named) {
    const auto name = name_in(named.value);
    if (!name.empty() && feature.options.size() == (feature.keyword == "InputSlot" ? 1 : 0))
      feature.options.push_back({name});
    if (const Option* option = feature.find(name)) {
      feature.default_index = static_cast<std::size_t>(option - feature.options.data());
      feature.default_entry = named.entry;
    }
  }

  const Model& model_;
  const Entry* current_ = nullptr;
  std::vector<Feature> features_;
  std::vector<Fact> defaults_;  ///< By feature.
  std::unordered_map<std::string_view, std::size_t> indexes_;
  std::unordered_map<Key, std::size_t, KeyHash> option_indexes_;
};

}  // namespace

std::vector<Feature> list_features(const Model& model) { return Lister(model).run(); }

}  // namespace winppd

#include "parity/align/ppd_edits.hpp"

#include "attrs/prepare/keywords.hpp"

namespace winppd {

PpdEdits::PpdEdits(const Model& model, Editor& editor)
    : model_(model), document_(model.document()), editor_(editor) {
  for (const auto& entry : document_.entries) {
    if (!is_live(entry)) continue;
    if (entry.keyword == "OrderDependency" && entry.block != kNoEntry)
      orders_in_block_.emplace(feature_of(document_.entries[entry.block]), &entry);
    if (entry.duplicate) duplicates_.emplace(key_of(entry), &entry);
    if (closes_feature(entry.keyword)) block_ends_.emplace(document_.at(entry.block), &entry);
  }
}

void PpdEdits::set(const Key& key, std::string value, Quotes quotes) {
  const Entry* first = document_.first(key);
  Entry entry{.keyword = editor_.keep(std::string(key.keyword)),
              .option = editor_.keep(std::string(key.option))};
  if (first != nullptr && editor_.current(*first) != nullptr) entry = *editor_.current(*first);
  entry.value = editor_.keep(std::move(value));
  entry.quoted = quotes == Quotes::With;
  if (first == nullptr) return editor_.insert_after(place_for(entry.keyword), entry);
  editor_.replace(*first, entry);
  for (auto [later, end] = duplicates_.equal_range(key_of(*first)); later != end; ++later)
    editor_.drop(*later->second);
}

// Beside what it speaks of.
const Entry& PpdEdits::place_for(std::string_view keyword) const {
  std::string_view feature = without_prefix(keyword, "Default");
  if (keyword == "RequiresPageRegion") feature = "InputSlot";
  if (keyword == "PageStackOrder") feature = "OutputBin";
  const auto starred = name_of({feature});
  for (const Key key :
       {Key{"OpenUI", starred}, Key{"JCLOpenUI", starred}, Key{"LanguageLevel"}, Key{"NickName"}}) {
    const Entry* place = document_.first(key);
    if (place == nullptr) continue;
    const auto end = block_ends_.find(place);
    return keyword.starts_with("Default") || end == block_ends_.end() ? *place : *end->second;
  }
  return *document_.first({"PPD-Adobe"});
}

// CUPS gives a feature every *OrderDependency inside its block, whatever that names, and no other. As
// *NonUIOrderDependency, an entry means the same to Windows and nothing to CUPS.
bool PpdEdits::hide_orders_in_block(const Feature& feature, const Entry* kept) {
  bool has_kept = false;
  for (auto [found, end] = orders_in_block_.equal_range(feature_of(*feature.header)); found != end; ++found) {
    const Entry& original = *found->second;
    const Entry* current = editor_.current(original);
    if (current == nullptr) continue;
    if (&original == kept && document_.at(original.block) == feature.header) {
      has_kept = true;
    } else {
      Entry hidden = *current;
      hidden.keyword = "NonUIOrderDependency";
      editor_.replace(original, hidden);
    }
  }
  return has_kept;
}

void PpdEdits::place_order(const Feature& feature) {
  const Entry* own = model_.order(feature.keyword)->entry;
  if (!hide_orders_in_block(feature, own))
    editor_.insert_after(*feature.header, {.keyword = "OrderDependency", .value = own->value});
}

void PpdEdits::set_order(const Feature& feature, const std::string& order) {
  if (const Order* own = model_.order(feature.keyword)) editor_.drop(*own->entry);
  hide_orders_in_block(feature, nullptr);
  editor_.insert_after(*feature.header,
                       {.keyword = "OrderDependency",
                        .value = editor_.keep(order + " " + name_of({feature_of(*feature.header)}))});
}

void PpdEdits::append(Entry entry) {
  for (auto* text : {&entry.keyword, &entry.option, &entry.translation, &entry.value})
    *text = editor_.keep(std::string(*text));
  editor_.append(entry);
}

void PpdEdits::append_feature(const std::string& keyword, std::string_view label, const std::string& order,
                              const std::vector<NewOption>& options) {
  const auto starred = name_of({keyword});
  const bool is_jcl = order.ends_with("JCLSetup");
  append({.keyword = is_jcl ? "JCLOpenUI" : "OpenUI",
          .option = starred,
          .translation = label,
          .value = "PickOne"});
  append({.keyword = "OrderDependency", .value = order + ' ' + starred});
  append({.keyword = "Default" + keyword, .value = options.front().keyword});
  for (const auto& option : options) {
    append({.keyword = keyword,
            .option = option.keyword,
            .translation = option.label.empty() ? std::string_view() : option.label,
            .value = option.code,
            .quoted = true});
  }
  append({.keyword = is_jcl ? "JCLCloseUI" : "CloseUI", .value = starred});
  // cupstestppd wants every option in each of a PPD's languages.
  for (const auto language : words(model_.fact("cupsLanguages").value)) {
    if (language == "en") continue;
    const auto prefix = std::string(language) + '.';
    append({.keyword = prefix + "Translation", .option = keyword, .translation = label, .quoted = true});
    for (const auto& option : options) {
      append({.keyword = prefix + keyword,
              .option = option.keyword,
              .translation = option.label.empty() ? option.keyword : option.label,
              .quoted = true});
    }
  }
}

}  // namespace winppd

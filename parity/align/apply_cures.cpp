#include <fmt/core.h>

#include <unordered_set>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/keywords.hpp"
#include "parity/align/steps.hpp"

namespace winppd {
namespace {

class Doctor {
 public:
  Doctor(const Model& model, Draft& draft) : model_(model), draft_(draft), document_(draft.document) {
    for (const auto& entry : document_.entries) {
      if (!is_live(entry)) continue;
      if (entry.keyword == "OrderDependency" && entry.block != kNoEntry) {
        orders_in_block_.emplace(feature_of(document_.entries[entry.block]), &entry);
      }
      if (entry.duplicate) duplicates_.emplace(key_of(entry), &entry);
      if (closes_feature(entry.keyword)) block_ends_.emplace(document_.at(entry.block), &entry);
    }
  }

  void apply(std::string_view code, const Difference& difference) {
    const Cure& cure = difference.cure;
    const Key key{cure.keyword, cure.option};
    if (cure.kind == Cure::Kind::None || !cured_.insert(name_of(key)).second) return;
    std::string done;
    if (cure.kind == Cure::Kind::Set) {
      set(cure);
      done = fmt::format("wrote {}: {}", name_of(key), cure.value);
    } else if (cure.kind == Cure::Kind::Restate) {
      const Entry& first = *document_.first(key);
      if (const Entry* current = draft_.editor.current(first)) draft_.editor.replace(first, *current);
      done = fmt::format("wrote {} plainly", name_of(key));
    } else {
      place_order(*model_.find(cure.keyword));
      done = fmt::format("gave {} {}", name_of(key), difference.windows);
    }
    draft_.note(difference.entry, code,
                fmt::format("{} (CUPS had: {})", done, abbreviate(difference.cups, 60)),
                difference.assumed ? Basis::Assumed : Basis::Documented);
  }

 private:
  void set(const Cure& cure) {
    auto& editor = draft_.editor;
    const Entry* first = document_.first({cure.keyword, cure.option});
    Entry entry{.keyword = editor.keep(cure.keyword), .option = editor.keep(cure.option)};
    if (first != nullptr && editor.current(*first) != nullptr) entry = *editor.current(*first);
    entry.value = editor.keep(cure.value);
    entry.quoted = cure.quoted;
    if (first == nullptr) return editor.insert_after(place_for(entry.keyword), entry);
    editor.replace(*first, entry);
    for (auto [later, end] = duplicates_.equal_range(key_of(*first)); later != end; ++later)
      editor.drop(*later->second);
  }

  // Beside what it speaks of.
  [[nodiscard]] const Entry& place_for(std::string_view keyword) const {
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
  void place_order(const Feature& feature) {
    auto& editor = draft_.editor;
    const Order* order = model_.order(feature.keyword);
    bool placed = false;
    for (auto [found, end] = orders_in_block_.equal_range(feature_of(*feature.header)); found != end;
         ++found) {
      const Entry& original = *found->second;
      const Entry* current = editor.current(original);
      if (current == nullptr) continue;
      if (order != nullptr && order->entry == &original && document_.at(original.block) == feature.header) {
        placed = true;
      } else {
        Entry hidden = *current;
        hidden.keyword = "NonUIOrderDependency";
        editor.replace(original, hidden);
      }
    }
    if (order != nullptr && !placed)
      editor.insert_after(*feature.header, {.keyword = "OrderDependency", .value = order->entry->value});
  }

  const Model& model_;
  Draft& draft_;
  const Document& document_;
  std::unordered_multimap<std::string_view, const Entry*> orders_in_block_;
  std::unordered_multimap<Key, const Entry*, KeyHash> duplicates_;
  std::unordered_map<const Entry*, const Entry*> block_ends_;
  std::unordered_set<std::string> cured_;
};

}  // namespace

void apply_cures(const Model& model, Draft& draft, const std::vector<Finding>& findings) {
  Doctor doctor(model, draft);
  for (const auto& finding : findings) {
    for (const auto& difference : finding.differences) doctor.apply(finding.check->code, difference);
  }
}

}  // namespace winppd

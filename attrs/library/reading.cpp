#include "attrs/library/reading.hpp"

#include "attrs/library/losses.hpp"
#include "attrs/mend/mend.hpp"
#include "attrs/prepare/keywords.hpp"

namespace winppd {

std::string_view original_name(std::string_view cups_name) {
  if (!cups_name.starts_with('_')) return cups_name;
  const auto name = lower_case(cups_name);
  return name == "_custom" || name.starts_with("_custom.") ? cups_name.substr(1) : cups_name;
}

std::string_view with_own_line_ends(const Fact& fact) {
  if (!fact || !contains(fact.value, "\n") || !contains(fact.entry->raw, "\r")) return fact.value;
  auto text = fact.entry->raw.substr(fact.entry->lead);
  text.remove_prefix(text.find('"', text.find(':')) + 1);
  text = text.substr(0, text.find('"'));
  return with_lf_line_ends(text) == fact.value ? text : fact.value;
}

Reading::Reading(const Document& document) : document_(document), values_(document.entries.size()) {
  open();
  for (const auto& option : library_->options()) {
    const auto keyword = original_name(option.keyword);
    for (const auto& choice : option.choices) {
      // The library adds this choice for each *Custom entry.
      if (choice.keyword == "Custom") continue;
      const Entry* entry = pair({keyword, original_name(choice.keyword)}, choice.code);
      if (entry == nullptr || !document.is_option(*entry)) continue;
      if (losses::decodes(document, *entry, option.section)) values_[document.index_of(*entry)].reset();
    }
  }
  for (const auto& attribute : library_->attributes()) {
    if (kind_of_keyword(attribute.keyword) == EntryKind::Other)
      pair({attribute.keyword, attribute.option}, attribute.value);
  }
  for (const Entry* first : losses::first_of_two(document)) values_[document.index_of(*first)].reset();
}

void Reading::open() {
  const auto accepts = [this](std::string_view text) {
    library_ = std::make_unique<const LibraryPpd>(text);
    return !library_->refusal();
  };
  const auto too_many = losses::too_many(document_);
  untouched_ = too_many.empty() && !needs_mending(document_) && accepts(document_.untouched);
  if (untouched_) return;
  Draft draft = mend(document_);
  for (const Entry* entry : too_many) draft.editor.drop(*entry);
  for (const auto& [name, shorter] : draft.renames) original_names_.emplace(shorter, name);
  if (!accepts(draft.editor.text())) accepts(losses::kEmptyPpd);
}

const Entry* Reading::pair(const Key& key, std::string_view value) {
  const Entry* entry = document_.first(key);
  if (entry != nullptr && !losses::alters(*entry, value)) values_[document_.index_of(*entry)] = value;
  return entry;
}

Fact Reading::fact(const Entry& entry) const {
  return {&entry, values_[document_.index_of(entry)].value_or(entry.value)};
}

std::string_view Reading::original_name(std::string_view library_name) const {
  const auto found = original_names_.find(library_name);
  return found != original_names_.end() ? found->second : winppd::original_name(library_name);
}

}  // namespace winppd

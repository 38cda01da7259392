#include <fmt/core.h>

#include <unordered_set>

#include "attrs/base/unicode.hpp"
#include "attrs/mend/mend.hpp"
#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/limits.hpp"

namespace winppd {
namespace {

using Renames = std::unordered_map<std::string_view, std::string_view>;

// The part of a main keyword that is a feature's name: without "Default", "de." and the like.
std::string_view stem_of(std::string_view keyword) {
  if (is_localized(keyword)) keyword.remove_prefix(keyword.find('.') + 1);
  for (const auto* prefix : {"*", "?", "Default", "ParamCustom", "Custom"})
    keyword = without_prefix(keyword, prefix);
  return keyword;
}

bool is_refused(std::string_view name) { return name.size() > limits::kLibraryKeyword || !is_ascii(name); }

Renames choose_names(Draft& draft) {
  constexpr std::size_t kKept = 22;  // Leaves room for a number, and for the longest prefix.
  Renames renames;
  for (const auto& entry : draft.document.entries) {
    if (!is_live(entry)) continue;
    for (const auto name : {entry.keyword, entry.option}) {
      // A feature's name must also fit behind "Default", which may have to be written.
      const bool lacks_room = opens_feature(entry.keyword) && name == entry.option &&
                              is_refused("Default" + std::string(feature_of(entry)));
      const auto stem = stem_of(name);
      if ((!is_refused(name) && !lacks_room) || renames.contains(stem)) continue;
      std::string shorter(stem.substr(0, kKept));
      std::ranges::replace_if(shorter, is_8bit, '_');
      const auto renamed = draft.editor.keep(fmt::format("{}_{}", shorter, renames.size() + 1));
      renames.emplace(stem, renamed);
      draft.note(&entry, "long-keyword",
                 fmt::format("renamed {} to {}, which CUPS accepts", guess_utf8(stem), renamed));
    }
  }
  return renames;
}

std::string renamed(const Renames& renames, std::string_view word) {
  const auto stem = stem_of(word);
  const auto found = renames.find(stem);
  return found == renames.end()
             ? std::string(word)
             : std::string(word.substr(0, word.size() - stem.size())).append(found->second);
}

}  // namespace

void shorten_keywords(Draft& draft) {
  const Renames& renames = draft.renames = choose_names(draft);
  if (renames.empty()) return;
  for (const auto& original : draft.document.entries) {
    const Entry* current = draft.editor.current(original);
    if (current == nullptr) continue;
    Entry entry = *current;
    bool changed = false;
    const auto rename = [&](std::string_view word) {
      auto result = renamed(renames, word);
      changed = changed || result != word;
      return result;
    };
    auto keyword = rename(entry.keyword);
    auto option = rename(entry.option);
    std::string value(entry.value);
    if (entry.keyword.starts_with("Default") && !is_custom_value(entry.value)) {
      value = rename(name_in(entry.value));
    } else if (is_order(entry.keyword) || closes_feature(entry.keyword) ||
               contains(entry.keyword, "UIConstraints")) {
      std::vector<std::string> parts;
      for (const auto word : words(entry.value)) parts.push_back(rename(word));
      value = join(parts, " ");
    }
    if (!changed) continue;
    // The old name stays on show, as it did in Windows' dialog.
    const bool shown = opens_feature(entry.keyword) || draft.document.is_option(original);
    if (shown && entry.translation.empty() && option != entry.option)
      entry.translation = without_prefix(entry.option, "*");
    entry.keyword = draft.editor.keep(std::move(keyword));
    entry.option = draft.editor.keep(std::move(option));
    entry.value = draft.editor.keep(std::move(value));
    draft.editor.replace(original, entry);
  }
}

}  // namespace winppd

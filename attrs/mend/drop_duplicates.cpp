#include <fmt/core.h>

#include <unordered_set>

#include "attrs/mend/mend.hpp"
#include "attrs/prepare/keywords.hpp"

namespace winppd {

void drop_duplicates(Draft& draft) {
  const auto& document = draft.document;
  struct Block {
    const Entry* header;
    const Entry* last_option;
  };
  std::unordered_map<std::string_view, Block> first_blocks;
  std::unordered_set<Key, KeyHash> options;

  for (const auto& entry : document.entries) {
    if (!is_live(entry)) continue;
    const Entry* header = opens_feature(entry.keyword) ? &entry : document.at(entry.block);
    Block* first = header != nullptr
                       ? &first_blocks.try_emplace(feature_of(*header), Block{header, header}).first->second
                       : nullptr;
    const bool repeated_block = first != nullptr && first->header != header;
    const auto drop = [&](const Entry& earlier) {
      draft.editor.drop(entry);
      draft.note(&entry, "duplicate-entry",
                 fmt::format("dropped {}, which repeats line {}", name_of(key_of(entry)), earlier.line));
    };

    if (document.is_option(entry)) {
      const bool own = first != nullptr && feature_of(*first->header) == entry.keyword;
      if (!options.insert(key_of(entry)).second) {
        drop(*document.first(key_of(entry)));
      } else if (own && repeated_block) {
        draft.editor.drop(entry);
        draft.editor.insert_after(*first->last_option, entry);
        draft.note(
            &entry, "duplicate-entry",
            fmt::format("moved {} to the block at line {}", name_of(key_of(entry)), first->header->line));
      } else if (own) {
        first->last_option = &entry;
      }
    } else if (repeated_block && header == &entry) {
      drop(*first->header);
      draft.editor.drop_block_header(entry);
    } else if (repeated_block && closes_feature(entry.keyword)) {
      draft.editor.drop(entry);
    } else if (repeated_block && entry.keyword == "OrderDependency") {
      const auto order = parse_order(entry);
      const Order* counted = document.order(order->target.keyword, order->target.option);
      if (counted != nullptr && counted->entry != &entry) drop(*counted->entry);
    } else if (entry.duplicate && has_one_value(entry.keyword)) {
      drop(*document.first(key_of(entry)));
    }
  }
}

}  // namespace winppd

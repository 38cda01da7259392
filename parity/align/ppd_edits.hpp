// Edits in a PPD's own terms, each at the place where its reader would look.
#pragma once

#include "attrs/model/model.hpp"
#include "parity/checks/finding.hpp"

namespace winppd {

class PpdEdits {
 public:
  PpdEdits(const Model& model, Editor& editor);

  /// Makes `value` the one entry for the key.
  void set(const Key& key, std::string value, Quotes quotes = Quotes::Without);
  /// Makes the feature's own order the only one that CUPS finds in its block.
  void place_order(const Feature& feature);
  /// Gives it another, such as "90 AnySetup".
  void set_order(const Feature& feature, const std::string& order);
  /// At the end of the file, outside every block and group.
  void append(Entry entry);

  struct NewOption {
    std::string keyword, label, code;
  };
  /// There too. The first option is its default, and `order` is as for set_order().
  void append_feature(const std::string& keyword, std::string_view label, const std::string& order,
                      const std::vector<NewOption>& options);

 private:
  [[nodiscard]] const Entry& place_for(std::string_view keyword) const;
  /// Answers whether `kept` is among them.
  bool hide_orders_in_block(const Feature& feature, const Entry* kept);

  const Model& model_;
  const Document& document_;
  Editor& editor_;
  std::unordered_multimap<std::string_view, const Entry*> orders_in_block_;
  std::unordered_multimap<Key, const Entry*, KeyHash> duplicates_;
  std::unordered_map<const Entry*, const Entry*> block_ends_;
};

}  // namespace winppd

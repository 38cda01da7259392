#include "attrs/library/losses.hpp"

#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/limits.hpp"

namespace winppd::losses {

bool alters(const Entry& entry, std::string_view library_value) {
  const auto has = [&](char c) { return entry.value.find(c) != std::string_view::npos; };
  const std::size_t length =
      entry.keyword.size() + entry.option.size() + entry.translation.size() + entry.value.size();
  // Mending folds long lines. It strips quotes only at both ends, drops Ctrl-Z, and cuts a default at "/".
  return (entry.fate == Fate::Rewritten && length > limits::kLibraryLine / 2) || has('"') ||
         contains(library_value, "\"") || has('\0') || has('\x1a') ||
         (entry.keyword.starts_with("Default") && has('/'));
}

bool decodes(const Document& document, const Entry& option, std::string_view library_section) {
  return contains(option.value, "<") && (library_section == "JCLSetup" || document.is_jcl(option));
}

std::vector<const Entry*> first_of_two(const Document& document) {
  std::vector<const Entry*> firsts;
  for (const auto& entry : document.entries) {
    if (entry.duplicate) firsts.push_back(document.first(key_of(entry)));
  }
  return firsts;
}

std::vector<const Entry*> too_many(const Document& document) {
  constexpr std::size_t kMostOfOneKeyword = 4'000;
  constexpr std::size_t kLargePpd = 20'000;  // Counting would cost every job time.
  std::vector<const Entry*> left_out;
  if (document.entries.size() < kLargePpd) return left_out;
  std::unordered_map<std::string_view, std::size_t> counts;
  for (const auto& entry : document.entries) {
    if (entry.kind == EntryKind::Constraint || is_structure(entry.keyword) || is_order(entry.keyword) ||
        document.is_option(entry))
      continue;
    if (is_live(entry) && ++counts[entry.keyword] > kMostOfOneKeyword) left_out.push_back(&entry);
  }
  return left_out;
}

}  // namespace winppd::losses

// The prepared text of a PPD and its includes: entries in reading order, each with its line.
#pragma once

#include <deque>
#include <string>
#include <unordered_map>
#include <vector>

#include "attrs/prepare/entry.hpp"
#include "attrs/prepare/order.hpp"
#include "winppd/reading.hpp"

namespace winppd {

/// A statement that the file lacks.
struct Insertion {
  EntryIndex after;
  Entry entry;
};

struct Document {
  Document() = default;
  Document(Document&&) = default;
  Document(const Document&) = delete;  // Entries point into `storage`.

  /// Gives `text` the document's lifetime.
  std::string_view keep(std::string text) { return storage.emplace_back(std::move(text)); }

  void warn(const Entry& place, std::string_view code, std::string message);
  void rewrite(Entry& entry, std::string_view code, std::string message, Cause cause = Cause::Syntax);
  /// A rewrite of what Windows does not forgive.
  void correct(Entry& entry, Misreading misreading, std::string_view code, std::string message);
  void drop(Entry& entry, std::string_view code, std::string message);
  [[noreturn]] void refuse(const Entry& place, std::string_view code, std::string message) const;
  [[nodiscard]] Diagnostic diagnostic(const Entry& place, std::string_view code, std::string message) const;
  /// The name of the file that holds `entry`, unless that is the PPD itself.
  [[nodiscard]] std::string included_file(const Entry& entry) const;

  /// The entry that counts, of those that are indexed.
  [[nodiscard]] const Entry* first(const Key& key) const;
  [[nodiscard]] const Entry* at(EntryIndex index) const {
    return index == kNoEntry ? nullptr : &entries[index];
  }
  [[nodiscard]] EntryIndex index_of(const Entry& entry) const {
    return static_cast<EntryIndex>(&entry - entries.data());
  }
  /// Whether `entry` is an option of a feature, rather than an attribute.
  [[nodiscard]] bool is_option(const Entry& entry) const;
  /// Whether it is live and, unless it is an option, no bulk entry.
  [[nodiscard]] bool is_indexed(const Entry& entry) const {
    return is_live(entry) && (!is_bulk(entry) || is_option(entry));
  }
  /// The last order entry that names this feature and this option, or no option.
  [[nodiscard]] const Order* order(std::string_view feature, std::string_view option = {}) const;
  /// Whether the entry's value is printer job language, in which CUPS decodes hex substrings.
  [[nodiscard]] bool is_jcl(const Entry& entry) const;

  std::vector<std::string> files;  ///< The PPD, then what it includes.
  std::string_view untouched;      ///< The PPD's bytes as CUPS gets them.
  std::vector<Entry> entries;
  std::vector<Insertion> insertions;
  std::unordered_map<Key, EntryIndex, KeyHash> firsts;
  std::unordered_map<Key, Order, KeyHash> orders;
  const char* code_page = nullptr;  ///< An iconv name; null for "UTF-8 where valid, else 1252".
  std::vector<Diagnostic> warnings;
  std::size_t warning_limit = 0;
  std::size_t warnings_left_out = 0;
  std::deque<std::string> storage;
};

}  // namespace winppd

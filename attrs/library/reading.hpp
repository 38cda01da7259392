// The PPD library's one reading of a document, paired with the document's index of lines.
#pragma once

#include <map>
#include <memory>

#include "attrs/library/ppd_library.hpp"
#include "attrs/prepare/document.hpp"

namespace winppd {

/// A value, and the entry that it came from. Both are empty where the PPD has none.
struct Fact {
  const Entry* entry = nullptr;
  std::string_view value;
  explicit operator bool() const { return entry != nullptr; }
};

/// The value with the line ends that the file has in it.
std::string_view with_own_line_ends(const Fact& fact);

class Reading {
 public:
  /// Gives the library the file's own bytes, or the mended text where it needs that.
  explicit Reading(const Document& document);

  [[nodiscard]] const LibraryPpd& library() const { return *library_; }
  [[nodiscard]] bool is_untouched() const { return untouched_; }

  /// The library's value for a live entry, except where losses.cpp says otherwise.
  [[nodiscard]] Fact fact(const Entry& entry) const;
  /// The PPD's own name for one of the library's.
  [[nodiscard]] std::string_view original_name(std::string_view library_name) const;

 private:
  void open();
  const Entry* pair(const Key& key, std::string_view value);

  const Document& document_;
  std::unique_ptr<const LibraryPpd> library_;
  bool untouched_ = false;
  std::vector<std::optional<std::string_view>> values_;  ///< By entry.
  std::map<std::string, std::string, std::less<>> original_names_;
};

/// The library puts "_" before an option called Custom. This takes it off.
std::string_view original_name(std::string_view cups_name);

}  // namespace winppd

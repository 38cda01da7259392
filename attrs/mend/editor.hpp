// Edits laid over a document. Every line that is not edited is written as it stands.
#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "attrs/mend/statement_text.hpp"
#include "attrs/prepare/document.hpp"

namespace winppd {

class Editor {
 public:
  /// What preparing the text changed counts as edited already, except for the causes in `undone`.
  Editor(const Document& document, std::set<Cause> undone);

  /// The entry as it will be written, or null if it will not be.
  [[nodiscard]] const Entry* current(const Entry& original) const;

  /// Gives `text` the editor's lifetime.
  std::string_view keep(std::string text) { return storage_.emplace_back(std::move(text)); }
  void replace(const Entry& original, Entry replacement);
  void drop(const Entry& original);
  void insert_after(const Entry& place, const Entry& added);
  void append(const Entry& added) { additions_[&document_.entries.back()].push_back(added); }
  /// Also removes the end that preparing the text supplied for this *OpenUI.
  void drop_block_header(const Entry& header);

  [[nodiscard]] std::string text() const;

 private:
  [[nodiscard]] const Entry& edited(const Entry& original) const;
  [[nodiscard]] ValueKind kind_of(const Entry& entry) const;
  void write(std::string& text, const Entry& original) const;
  void write_fresh(std::string& text, const Entry& entry, ValueKind kind) const;
  void write_raw(std::string& text, std::string_view raw) const;
  [[nodiscard]] bool is_undone(const Entry& entry) const { return undone_.contains(entry.cause); }

  const Document& document_;
  std::set<Cause> undone_;
  std::string_view line_end_;
  std::map<const Entry*, Entry> replacements_;
  std::map<const Entry*, std::vector<Entry>> additions_;
  std::deque<std::string> storage_;
};

}  // namespace winppd

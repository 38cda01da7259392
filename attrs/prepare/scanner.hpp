// Splits one file's text into entries, and mends slips of punctuation on the way.
#pragma once

#include <optional>

#include "attrs/prepare/document.hpp"

namespace winppd {

class Scanner {
 public:
  /// Every entry starts as a copy of `blank`, which says what file it is in.
  Scanner(Document& document, std::string_view text, const Entry& blank, bool index_bulk);

  /// With `skipping`, as in a false *Ifdef branch, the entry is Fate::Skipped and earns no warnings.
  std::optional<Entry> next(bool skipping);

 private:
  [[nodiscard]] std::string_view line_at(std::size_t start) const;
  [[nodiscard]] std::size_t offset_of(std::string_view part) const;
  [[nodiscard]] std::size_t after(std::string_view line) const;
  std::string_view take_line();

  void read_statement(Entry& entry, std::string_view line);
  void read_without_colon(Entry& entry, std::string_view rest);
  void read_option(Entry& entry, std::string_view text);
  void read_value(Entry& entry, std::string_view text);
  bool read_pjl_with_quotes(Entry& entry, std::string_view text);
  void take_value_up_to(std::size_t end);
  void read_quoted(Entry& entry, std::size_t start);
  [[nodiscard]] bool closes_value(std::size_t start, std::size_t quote) const;
  [[nodiscard]] std::size_t end_of_unclosed_value(std::size_t start) const;

  Document& document_;
  std::string_view text_;
  Entry blank_;
  bool has_cr_;
  bool index_bulk_;
  std::size_t position_ = 0;
  std::uint32_t lines_taken_ = 0;
  std::size_t longest_line_ = 0;
};

}  // namespace winppd

// Rows of separated values, as spreadsheets save them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace winppd {

class CsvReader {
 public:
  CsvReader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  /// Moves to the next row that is not blank. Answers false at the end.
  bool next_row();
  /// As they stand in the text, without empty ones at the end. cell_text() reads one.
  [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
  [[nodiscard]] unsigned line() const { return line_; }
  /// Whether a quote in this row never closes, or has text behind it.
  [[nodiscard]] bool has_bad_quote() const { return has_bad_quote_; }

 private:
  std::size_t length_of_quoted(std::size_t open);

  std::string_view rest_;
  char separator_;
  std::vector<std::string_view> cells_;
  unsigned line_ = 0, next_line_ = 1;
  bool has_bad_quote_ = false;
};

/// In UTF-8, without its quotes and the spaces around it.
std::string cell_text(std::string_view cell);

}  // namespace winppd

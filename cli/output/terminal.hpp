// Writing for a person. Text from a file reaches the terminal only through printable().
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "winppd/reading.hpp"

namespace winppd::cli {

/// To standard output. Throws if that fails.
void print(std::string_view text);
/// To standard error.
void print_note(std::string_view text);
void print_error(std::string_view message);

std::string error_line(std::string_view message);
std::string warning_lines(const std::vector<Diagnostic>& warnings);

bool stdout_is_terminal();

enum class Style { Plain, Bold, Dim, Red, Green, Yellow };

/// Escapes `text`, and colours it if standard output is a terminal that wants colour.
std::string styled(std::string_view text, Style style = Style::Plain);

/// Columns, aligned by their width on screen.
class Table {
 public:
  struct Cell {
    std::string text;
    Style style = Style::Plain;
    bool right_aligned = false;
  };
  void add(std::vector<Cell> row) { rows_.push_back(std::move(row)); }
  [[nodiscard]] std::string text(std::size_t indent = 2) const;

 private:
  std::vector<std::vector<Cell>> rows_;
};

/// "412 of 11443" on standard error, if that is a terminal.
class Progress {
 public:
  explicit Progress(std::size_t total);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { erase(); }

  void step();
  /// Call before writing anything else to the terminal.
  void erase();

 private:
  std::size_t total_;
  std::size_t done_ = 0;
  bool wanted_;
  bool shown_ = false;
};

}  // namespace winppd::cli

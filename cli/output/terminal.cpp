#include "cli/output/terminal.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <cwchar>
#include <system_error>
#include <utility>

#include "attrs/base/file.hpp"
#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "filter/job.hpp"

namespace winppd::cli {
namespace {

std::size_t screen_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const int columns = wcwidth(static_cast<wchar_t>(take_character(text).value_or('?')));
    width += columns < 0 ? 1 : static_cast<std::size_t>(columns);
  }
  return width;
}

bool is_capable_terminal(int descriptor) { return isatty(descriptor) == 1 && environment("TERM") != "dumb"; }

}  // namespace

void print(std::string_view text) {
  try {
    write_all(STDOUT_FILENO, text);
  } catch (const std::system_error& error) {
    throw std::system_error(error.code(), "cannot write to standard output");
  }
}

void print_note(std::string_view text) {
  if (!text.empty()) std::fwrite(text.data(), 1, text.size(), stderr);
}

void print_error(std::string_view message) { print_note(error_line(message)); }

std::string error_line(std::string_view message) { return "winppd: " + printable(message) + '\n'; }

std::string warning_lines(const std::vector<Diagnostic>& warnings) {
  std::string lines;
  for (const auto& warning : warnings) lines += fmt::format("{} [{}]\n", to_string(warning), warning.code);
  return lines;
}

bool stdout_is_terminal() { return isatty(STDOUT_FILENO) == 1; }

std::string styled(std::string_view text, Style style) {
  static const bool colour = is_capable_terminal(STDOUT_FILENO) && environment("NO_COLOR").empty();
  constexpr std::array kCodes{0, 1, 2, 31, 32, 33};
  if (!colour || style == Style::Plain) return printable(text);
  return fmt::format("\x1b[{}m{}\x1b[0m", kCodes.at(static_cast<std::size_t>(style)), printable(text));
}

std::string Table::text(std::size_t indent) const {
  constexpr std::size_t kWidestColumn = 48;  // One long cell should not push every row off the screen.
  std::vector<std::size_t> widths;
  for (const auto& row : rows_) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (const auto width = screen_width(printable(row[i].text)); width <= kWidestColumn)
        widths[i] = std::max(widths[i], width);
    }
  }
  std::string text;
  for (const auto& row : rows_) {
    std::size_t pending = indent;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::size_t slack = widths[i] - std::min(widths[i], screen_width(printable(row[i].text)));
      if (row[i].text.empty()) {
        pending += slack + 2;
        continue;
      }
      text.append(pending + (row[i].right_aligned ? slack : 0), ' ')
          .append(styled(row[i].text, row[i].style));
      pending = (row[i].right_aligned ? 0 : slack) + 2;
    }
    text += '\n';
  }
  return text;
}

Progress::Progress(std::size_t total)
    : total_(total), wanted_(total > 1 && is_capable_terminal(STDERR_FILENO)) {}

void Progress::step() {
  if (!wanted_) return;
  print_note(fmt::format("\r{} of {} PPDs", ++done_, total_));
  shown_ = true;
}

void Progress::erase() {
  if (std::exchange(shown_, false)) print_note("\r\x1b[K");
}

}  // namespace winppd::cli

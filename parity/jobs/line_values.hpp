// The one reader of a job's lines: the values in PJL, tickets, XML and code, each with its key.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace winppd {

struct LineValue {
  enum class Form { Bare, Quoted, String, Hex, Markup };

  std::string_view key;  ///< Empty where nothing names it.
  std::string_view raw;  ///< In the line, without its delimiters.
  Form form = Form::Bare;

  /// Without PostScript's escapes, hex or XML's entities.
  [[nodiscard]] std::string text() const;
};

/// `line` may be several, if it is code.
std::vector<LineValue> values_in(std::string_view line);
/// For any text, such as a message or a PPD's entry: what each way of reading it finds, also inside other
/// values. They may overlap, and are sorted by their starts.
std::vector<LineValue> all_values_in(std::string_view text);

/// "SET" for `@PJL set COPIES=2`, and empty for a line that is not PJL.
std::string pjl_command(std::string_view line);
/// The XML on a line of PJL or of a ticket, or nothing.
std::string_view markup_in(std::string_view line);

}  // namespace winppd

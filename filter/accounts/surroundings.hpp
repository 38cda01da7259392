// Where a value stands in a template's line, and how it is spelled so that it stays text there.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace winppd {

enum class Surroundings {
  Word,     ///< Unquoted, in PJL or a ticket.
  Quotes,   ///< Between double quotes, which have no escape.
  Comment,  ///< Up to the end of the line.
  String,   ///< PostScript's, in parentheses.
  Hex,
  Code,  ///< Among PostScript's operators.
};

/// Nothing for a value that cannot stand there as it is.
std::optional<std::string> spelled(std::string_view value, Surroundings where);
/// The nearest to `value` that can.
std::string made_to_fit(std::string_view value, Surroundings where);
/// For a message: "only digits".
std::string_view what_fits(Surroundings where);

/// For what follows `before` on a line of PJL or of a ticket.
Surroundings surroundings_in_wrapper(std::string_view before);

/// Follows PostScript's strings, comments and procedures over several lines.
class CodeScanner {
 public:
  void take(std::string_view text);
  [[nodiscard]] Surroundings surroundings() const;
  [[nodiscard]] bool is_after_backslash() const { return escaped_; }
  [[nodiscard]] int open_procedures() const { return braces_; }
  /// Whether the text closed what it had not opened, or has a bad hex string.
  [[nodiscard]] bool is_broken() const { return is_broken_; }
  [[nodiscard]] bool is_complete() const { return string_depth_ == 0 && braces_ == 0 && !in_hex_; }

 private:
  void take_in_code(char c);

  int string_depth_ = 0, braces_ = 0;
  bool escaped_ = false, in_hex_ = false, in_comment_ = false, is_broken_ = false;
};

/// Whether an XML tag has started in it.
bool has_tag(std::string_view text);
/// The XML elements that it opens, less those that it closes.
int nesting_of(std::string_view text);
std::string to_markup(std::string_view text);
/// Without XML's five named entities.
std::string from_markup(std::string_view text);
std::string to_hex(std::string_view bytes);
/// Nothing unless `digits` are pairs of hex digits, white space aside.
std::optional<std::string> from_hex(std::string_view digits);

}  // namespace winppd

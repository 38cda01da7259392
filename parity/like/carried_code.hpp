// PostScript from a job, made fit to stand in a PPD's value and to run inside CUPS's guard around a feature.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace winppd {

class CarriedCode {
 public:
  void add_line(std::string_view line);

  /// Whether every string, procedure, array and dictionary has ended.
  [[nodiscard]] bool is_complete() const { return string_depth_ == 0 && braces_ <= 0 && brackets_ <= 0; }
  /// With a string's quotes and control characters spelled in octal. Nothing for code that a PPD cannot hold,
  /// or that could swallow or end the job around it.
  [[nodiscard]] std::optional<std::string> text() const;

 private:
  void add_to_string(char c);
  /// For the first character of `rest`, outside strings and comments.
  void follow_syntax(std::string_view rest);

  std::string text_;
  int string_depth_ = 0, braces_ = 0, brackets_ = 0;
  bool escaped_ = false;
  bool in_hex_ = false;
  bool is_unfit_ = false;
};

}  // namespace winppd

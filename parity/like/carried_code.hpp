// PostScript from a job, made fit to stand in a PPD's value and to run inside CUPS's guard around a feature.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "filter/accounts/surroundings.hpp"

namespace winppd {

class CarriedCode {
 public:
  void add_line(std::string_view line);

  /// Whether every string, procedure, array and dictionary has ended.
  [[nodiscard]] bool is_complete() const {
    return !is_in_string() && scanner_.open_procedures() <= 0 && brackets_ <= 0;
  }
  /// With a string's quotes and control characters spelled in octal. Nothing for code that a PPD cannot hold,
  /// or that could swallow or end the job around it.
  [[nodiscard]] std::optional<std::string> text() const;

 private:
  void add_to_string(char c);
  [[nodiscard]] bool is_in_string() const { return scanner_.surroundings() == Surroundings::String; }

  std::string text_;
  CodeScanner scanner_;
  int brackets_ = 0;
  bool is_unfit_ = false;
};

}  // namespace winppd

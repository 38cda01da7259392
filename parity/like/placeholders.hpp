// Turns one job's user, title, computer and date into a template's placeholders.
#pragma once

#include <optional>

#include "parity/jobs/device_control.hpp"
#include "parity/jobs/line_values.hpp"

namespace winppd {

class Placeholders {
 public:
  explicit Placeholders(const DeviceControl& job);

  /// What is to stand in place of the value's raw text, if it has any of them.
  [[nodiscard]] std::optional<std::string> in(const LineValue& value) const;
  /// The whole line, as a template has it.
  [[nodiscard]] std::string in_line(std::string_view line) const;

 private:
  struct Known {
    std::string text, name;
  };
  struct Segment {
    std::string text, name;  ///< Text that stays, and the placeholder behind it.
  };

  void add(std::string text, std::string name);
  void add_moment(std::string_view creation_date);
  [[nodiscard]] std::optional<Known> at(std::string_view text, std::size_t place) const;
  [[nodiscard]] std::vector<Segment> split(std::string_view text) const;

  std::vector<Known> known_;  ///< The longest first.
};

}  // namespace winppd

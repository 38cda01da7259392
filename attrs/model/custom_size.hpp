// The driver feature %CustomPageSize, and the operands that it gives a job.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "attrs/model/model.hpp"
#include "winppd/value.hpp"

namespace winppd {

class CustomSize {
 public:
  /// Whether the PPD has the option, and limits for both sides.
  static bool is_offered(const Model& ppd);
  /// Whether it is offered, and a sheet is within its limits either way round.
  static bool can_hold(const Model& ppd, Size sheet);
  /// The next three are for a PPD that offers it. Each keeps within the limits.
  static CustomSize of_sheet(const Model& ppd, Size sheet);
  [[nodiscard]] CustomSize fitted(const Model& ppd) const;
  /// What stands before the code of *CustomPageSize.
  [[nodiscard]] std::array<std::int64_t, 5> operands(const Model& ppd) const;

  /// Both spell it "612 792 0 0 ShortEdge".
  static std::optional<CustomSize> parse(std::string_view text);
  [[nodiscard]] std::string text() const;

 private:
  [[nodiscard]] std::int32_t orientation() const;
  void fit(const Model& ppd);

  /// In microns.
  std::int64_t x_ = 0, y_ = 0, width_offset_ = 0, height_offset_ = 0;
  bool short_edge_ = false, flipped_ = false;
};

}  // namespace winppd

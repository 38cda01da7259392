// A PPD's number, read exactly: as a float, 497.999991 would round down to 498.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>
#include <vector>

namespace winppd {

class Decimal {
 public:
  Decimal() = default;
  /// Reads one whole word. Magnitudes beyond every attribute's range saturate.
  static std::optional<Decimal> parse(std::string_view word);
  static Decimal whole(std::int64_t number) { return Decimal(number * kOne); }

  [[nodiscard]] std::int64_t truncated() const { return billionths_ / kOne; }
  [[nodiscard]] std::int64_t floor() const { return truncated() - (billionths_ % kOne < 0 ? 1 : 0); }
  [[nodiscard]] std::int64_t ceil() const { return truncated() + (billionths_ % kOne > 0 ? 1 : 0); }
  /// Halves round up.
  [[nodiscard]] std::int64_t rounded() const { return Decimal(billionths_ + kOne / 2).floor(); }
  /// Takes the number as points. Halves round away from zero.
  [[nodiscard]] std::int64_t microns() const;
  [[nodiscard]] double approximate() const { return static_cast<double>(billionths_) / kOne; }

 private:
  static constexpr std::int64_t kOne = 1'000'000'000;
  explicit Decimal(std::int64_t billionths) : billionths_(billionths) {}
  std::int64_t billionths_ = 0;
};

/// The first `count` words as numbers, or nothing if one is missing or unreadable.
std::vector<Decimal> parse_numbers(std::string_view text, std::size_t count);

template <typename Integer>
Integer clamp_to(std::int64_t number) {
  using Limits = std::numeric_limits<Integer>;
  return static_cast<Integer>(std::clamp<std::int64_t>(number, Limits::min(), Limits::max()));
}

}  // namespace winppd

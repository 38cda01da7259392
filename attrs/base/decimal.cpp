#include "attrs/base/decimal.hpp"

#include <cstdlib>
#include <string>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

constexpr std::int64_t kLargest = 9'000'000'000'000'000'000;

bool take_minus_sign(std::string_view& text) {
  const bool minus = text.starts_with('-');
  if (minus || text.starts_with('+')) text.remove_prefix(1);
  return minus;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits(text.begin(), std::ranges::find_if_not(text, is_digit));
  text.remove_prefix(digits.size());
  return digits;
}

std::optional<std::int64_t> parse_exponent(std::string_view text) {
  if (text.empty()) return 0;
  if (text.front() != 'e' && text.front() != 'E') return std::nullopt;
  text.remove_prefix(1);
  const bool minus = take_minus_sign(text);
  const auto digits = take_digits(text);
  if (digits.empty() || digits.size() > 2 || !text.empty()) return std::nullopt;
  const int exponent = std::stoi(std::string(digits));
  return minus ? -exponent : exponent;
}

}  // namespace

std::optional<Decimal> Decimal::parse(std::string_view word) {
  const bool minus = take_minus_sign(word);
  std::string digits(take_digits(word));
  auto places = static_cast<std::int64_t>(digits.size()) + 9;
  if (word.starts_with('.')) {
    word.remove_prefix(1);
    digits += take_digits(word);
  }
  const auto exponent = parse_exponent(word);
  if (digits.empty() || !exponent) return std::nullopt;
  places += *exponent;

  const auto kept = static_cast<std::size_t>(std::max<std::int64_t>(places, 0));
  std::int64_t value = 0;
  for (std::size_t i = 0; i < kept; ++i) {
    const int digit = i < digits.size() ? digits[i] - '0' : 0;
    value = value >= kLargest / 10 ? kLargest : value * 10 + digit;
  }
  // Digits past the ninth decimal still decide whether the number is whole.
  if (value % kOne == 0 && digits.find_first_not_of('0', kept) != std::string::npos) ++value;
  return Decimal(minus ? -value : value);
}

std::int64_t Decimal::microns() const {
  // 25400 / 72 is 3175 / 9. Whole and fraction go apart, so that nothing overflows.
  const std::int64_t magnitude = std::abs(billionths_);
  const std::int64_t ninths = magnitude / kOne * 3175;
  const std::int64_t rest = ninths % 9 * kOne + magnitude % kOne * 3175;
  const std::int64_t rounded = ninths / 9 + (rest + 9 * kOne / 2) / (9 * kOne);
  return billionths_ < 0 ? -rounded : rounded;
}

std::vector<Decimal> parse_numbers(std::string_view text, std::size_t count) {
  std::vector<Decimal> numbers;
  numbers.reserve(count);
  while (numbers.size() < count) {
    const auto number = Decimal::parse(take_word(text));
    if (!number) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

}  // namespace winppd

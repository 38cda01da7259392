// The value of an *OrderDependency entry: `10 AnySetup *Feature [Option]`.
#pragma once

#include <optional>

#include "attrs/base/decimal.hpp"
#include "attrs/base/strings.hpp"
#include "attrs/prepare/entry.hpp"

namespace winppd {

struct Order {
  const Entry* entry;
  Decimal value;
  std::string_view section;  ///< One of the six that exist.
  bool section_is_known;     ///< If not, CUPS takes AnySetup, and Windows ignores the entry.
  Key target;

  /// Windows rounds it, and knows none below 0.
  [[nodiscard]] std::int64_t number() const { return std::max<std::int64_t>(value.rounded(), 0); }
};

/// Answers nothing unless the entry is well formed.
inline std::optional<Order> parse_order(const Entry& entry) {
  auto text = entry.value;
  const auto value = Decimal::parse(take_word(text));
  const auto section = take_word(text);
  const auto feature = take_word(text);
  const auto option = take_word(text);
  if (!value || !feature.starts_with('*') || feature.size() < 2 || feature.starts_with("*%"))
    return std::nullopt;
  const bool known =
      is_one_of(section, {"ExitServer", "Prolog", "DocumentSetup", "PageSetup", "JCLSetup", "AnySetup"});
  return Order{&entry,
               *value,
               known ? section : "AnySetup",
               known,
               {feature.substr(1), option.starts_with("*%") ? "" : option}};
}

}  // namespace winppd

// The table of Windows' attributes. Every interface reads names, availability and values from it.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "attrs/model/model.hpp"
#include "winppd/value.hpp"

namespace winppd {

/// What an attribute is asked of: the printer, a feature, or an option of a feature.
struct Item {
  const Model& ppd;
  const Feature* feature = nullptr;
  const Option* option = nullptr;
};

/// How a number is best shown.
enum class Unit { Plain, Version, Microns };

/// How Windows' answer departs from the value.
enum class Quirk { None, TwoNuls, FailsIfAbsent };

struct Attribute {
  std::string_view name;
  Type type;
  Value (*rule)(const Item& item, std::string_view name);
  bool (*available)(const Item& item) = nullptr;  ///< Null for always.
  Unit unit = Unit::Plain;
  Quirk quirk = Quirk::None;
};

inline bool is_available(const Attribute& attribute, const Item& item) {
  return attribute.available == nullptr || attribute.available(item);
}

/// The rows for this kind of item, available on it or not.
std::span<const Attribute> attribute_table(const Item& item);

/// Calls `visit(attribute, value)` for each attribute that is available.
template <typename Visitor>
void for_each_attribute(const Item& item, const Visitor& visit) {
  for (const auto& attribute : attribute_table(item)) {
    if (is_available(attribute, item)) visit(attribute, attribute.rule(item, attribute.name));
  }
}

List attribute_names(const Item& item);

/// What Windows' driver writes for the attribute of this name. Nothing where its call fails.
std::optional<std::string> buffer_of(std::string_view name, const Value& value);

/// Null if it is unknown or not available.
const Attribute* find_attribute(const Item& item, std::string_view name);
/// For an attribute that is known to be available.
Value value_of(const Item& item, std::string_view name);

template <typename T>
T data_of(const Item& item, std::string_view name) {
  return std::get<T>(value_of(item, name).data);
}

}  // namespace winppd

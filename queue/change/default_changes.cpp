#include "queue/change/default_changes.hpp"

#include "attrs/base/strings.hpp"

namespace winppd {

std::string value_in(const OptionValues& values, std::string_view name) {
  const auto found =
      std::ranges::find_if(values, [&](const auto& value) { return equal_ignoring_case(value.first, name); });
  return found != values.end() ? found->second : "";
}

OptionValues changes_between(const OptionValues& present, const OptionValues& wanted) {
  OptionValues changes;
  for (const auto* side : {&present, &wanted}) {
    for (const auto& [name, value] : *side) {
      if (value_in(present, name) != value_in(wanted, name)) changes[name] = value_in(wanted, name);
    }
  }
  return changes;
}

OptionValues with_changes(OptionValues defaults, const OptionValues& changes) {
  for (const auto& change : changes) {
    std::erase_if(defaults, [&](const auto& one) { return equal_ignoring_case(one.first, change.first); });
    if (!change.second.empty()) defaults.insert(change);
  }
  return defaults;
}

}  // namespace winppd

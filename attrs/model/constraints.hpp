// *UIConstraints and *NonUIConstraints in terms of Windows' features. docs/settings.md gives the rules.
#pragma once

#include <cstddef>
#include <limits>
#include <vector>

#include "attrs/prepare/entry.hpp"

namespace winppd {

class Model;

/// For each of the model's features, the index of its selected option.
using Choices = std::vector<std::size_t>;

/// For a feature that is only listed, or that a conflict has left with no option.
inline constexpr std::size_t kNoOption = std::numeric_limits<std::size_t>::max();

/// A feature and one of its options, as indexes.
struct Choice {
  std::size_t feature, option;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 mistakes the 0 inside it for a pointer.
  auto operator<=>(const Choice&) const = default;
};

/// Whether one side of a constraint, as the PPD spells it, stands for any option of Windows'.
bool names_an_option(const Model& ppd, const Key& side);

class Constraints {
 public:
  explicit Constraints(const Model& ppd);

  /// The selected options that forbid `wanted`, by the rank of their features. As in Windows' two dialogs,
  /// only installable options count against an installable one.
  [[nodiscard]] std::vector<Choice> reasons(const Choices& selected, Choice wanted) const;
  /// For each option of the feature, whether it has any such reason.
  [[nodiscard]] std::vector<bool> constrained(const Choices& selected, std::size_t feature) const;
  /// Each pair of selected options that forbid each other, once.
  [[nodiscard]] std::vector<std::pair<Choice, Choice>> conflicts(const Choices& selected) const;

  /// Calls `visit` for each pair of options that forbid each other, some more than once.
  template <typename Visit>
  void for_each_pair(const Visit& visit) const {
    for (std::size_t feature = 0; feature < rules_.size(); ++feature) {
      for (const auto& rule : rules_[feature]) {
        for (const auto own : sets_[rule.own]) {
          for (const auto other : sets_[rule.other])
            visit(Choice{feature, own}, Choice{rule.other_feature, other});
        }
      }
    }
  }

 private:
  struct Rule {
    std::size_t own, other_feature, other;  ///< `own` and `other` are indexes of sets.
  };

  [[nodiscard]] bool holds(std::size_t set, std::size_t option) const;

  const Model& ppd_;
  /// The options that one side of a constraint names, ascending.
  std::vector<std::vector<std::size_t>> sets_;
  /// By the feature that they forbid options of.
  std::vector<std::vector<Rule>> rules_;
};

}  // namespace winppd

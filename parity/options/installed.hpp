// What a printer's installed options allow, by both Adobe's constraints and CUPS's own.
#pragma once

#include "attrs/model/model.hpp"

namespace winppd {

class Installed {
 public:
  explicit Installed(const Model& ppd);

  /// The choices among `selected` that forbid `wanted`.
  [[nodiscard]] std::vector<Choice> against(const Choices& selected, Choice wanted) const;
  /// Only the installed options among those.
  [[nodiscard]] std::vector<Choice> units_against(const Choices& selected, Choice wanted) const;

 private:
  /// One side of a *cupsUIConstraints. With kNoOption, it stands for every option that is not off.
  [[nodiscard]] bool holds(Choice side, std::size_t option) const;

  const Model& ppd_;
  std::vector<std::vector<Choice>> cups_rules_;
};

}  // namespace winppd

// Places where a PPD does not fit itself, though each of its lines can be read.
#pragma once

#include "attrs/model/model.hpp"

namespace winppd {

struct SizeContradiction {
  const Entry* entry;
  std::string problem;  ///< Goes on from the entry's name and value.
};

/// Between a paper's code or name, its dimension and its printable area.
std::optional<SizeContradiction> contradiction_in(const Model& ppd, const Option& size);

/// The two options that a constraint names. They point into `value`.
std::vector<Key> sides_of_constraint(std::string_view value);

/// Such papers, constraints on what is no option, and defaults that are none.
std::vector<Diagnostic> find_mistakes(const Model& ppd);

}  // namespace winppd

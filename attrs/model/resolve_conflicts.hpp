// Searches for choices near the given ones that break no constraint.
#pragma once

#include "attrs/model/model.hpp"

namespace winppd {

/// An installable option, and then a feature of `just_set` from the last, changes only if the search proves
/// that it must. A feature that gives way goes back to `before` if it can, else to its default. The search is
/// bounded, so nothing means that there is no way, or that none was found.
std::optional<Choices> resolve_conflicts(const Model& ppd, const Choices& choices, const Choices& before,
                                         const std::vector<std::size_t>& just_set);

}  // namespace winppd

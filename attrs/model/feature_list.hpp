// Makes Windows' features of a PPD's entries. docs/attributes.md gives the rules.
#pragma once

#include <vector>

#include "attrs/model/model.hpp"

namespace winppd {

/// `model` has its facts by now.
std::vector<Feature> list_features(const Model& model);

}  // namespace winppd

// Turns the PPD library's options into Windows' features, with the merges and conversions that Windows makes.
#pragma once

#include <vector>

#include "attrs/model/model.hpp"

namespace winppd {

/// `model` has its facts by now.
std::vector<Feature> list_features(const Model& model);

}  // namespace winppd

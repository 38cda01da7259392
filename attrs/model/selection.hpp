// Which option of each feature a job gets.
#pragma once

#include <string>
#include <vector>

#include "attrs/model/attributes.hpp"

namespace winppd {

/// An item for each feature, in order: Windows' default, unless the PPD library marks another option for
/// `job_options`. Any number of threads may call this.
std::vector<Item> select_options(const Model& ppd, const std::string& job_options);

}  // namespace winppd

// Which option of each feature a job gets.
#pragma once

#include <string>
#include <vector>

#include "attrs/model/attributes.hpp"

namespace winppd {

/// The options that CUPS's `job_options` ask for, by Windows' names or as the PPD library marks them.
std::vector<Choice> choices_for(const Model& ppd, const std::string& job_options);

/// Windows' defaults, and those over them.
Choices choices_of_job(const Model& ppd, const std::string& job_options);

/// This feature with its selected option. Either is null where there is none.
Item selected_item(const Model& ppd, const Choices& choices, std::string_view keyword);

/// An item for each feature that has a selected option, in order: Windows' default, unless `job_options` ask
/// for another.
std::vector<Item> select_options(const Model& ppd, const std::string& job_options);

}  // namespace winppd

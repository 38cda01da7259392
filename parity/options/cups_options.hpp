// CUPS's own job options, which need no option of the PPD.
#pragma once

#include "attrs/model/model.hpp"

namespace winppd {

bool is_standard_option(std::string_view name);
std::vector<std::string> standard_option_names();

/// The value as cupsd stores and reports it, with numbers for IPP's keywords. Empty for one that is the same
/// as none. Throws std::runtime_error for a value that cupsd cannot use.
std::string standard_value(std::string_view name, std::string_view value);

/// Whether the PPD has no use for the job option, and CUPS has none either.
bool selects_nothing(const Model& ppd, const std::string& name, const std::string& value);

}  // namespace winppd

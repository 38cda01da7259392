// A queue's defaults, and changes to them. Names ignore case, as they do for cupsd. Among changes, an empty
// value removes a default.
#pragma once

#include "parity/notices/job_options.hpp"

namespace winppd {

/// Empty for none.
std::string value_in(const OptionValues& values, std::string_view name);

OptionValues changes_between(const OptionValues& present, const OptionValues& wanted);
OptionValues with_changes(OptionValues defaults, const OptionValues& changes);

}  // namespace winppd

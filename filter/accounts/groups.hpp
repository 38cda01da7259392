// The system's groups. Both functions throw where the system cannot tell, as "no" could mean another's code.
#pragma once

#include <string>

namespace winppd {

bool is_group(const std::string& name);
bool is_in_group(const std::string& user, const std::string& name);

}  // namespace winppd

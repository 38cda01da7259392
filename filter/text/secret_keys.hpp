// The names under which drivers and PPDs keep a PIN or a password.
#pragma once

#include <string>
#include <string_view>

namespace winppd {

inline constexpr std::string_view kMask = "****";

/// "KMUSERKEY" for KmUser_Key2.
std::string letters_of(std::string_view key);

/// "HOLDKEY", "JobPassword", "HPFirstDigit". Not a department's or an account's code.
bool is_secret_key(std::string_view key);

/// On, off and the like, or nothing. Such a value is private under no key.
bool is_switch(std::string_view value);

}  // namespace winppd

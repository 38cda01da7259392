// Users' names, as people and directories spell them.
#pragma once

#include <string>
#include <string_view>

namespace winppd {

/// "name" for DOMAIN\name and name@realm.
std::string_view bare_user_name(std::string_view user);
/// The same for any two spellings that differ only in case, or in how Unicode composes their accents.
std::string folded_name(std::string_view name);
/// UTF-8 without its accents, and with an underscore for what ASCII lacks.
std::string in_ascii(std::string_view text);

}  // namespace winppd

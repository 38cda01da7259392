// The system's groups. All throw where the system cannot tell, as "no" could mean another's code.
#pragma once

#include <optional>
#include <span>
#include <string>

namespace winppd {

/// Up to so many groups are each asked for by name, which finds a directory's group under any of its names.
constexpr std::size_t kMostGroupsAsked = 20;

/// The group's name as the system spells it. None for an unknown one.
std::optional<std::string> system_name_of_group(const std::string& name);

/// The first of these that has the user.
std::optional<std::string> first_group_of(const std::string& user, std::span<const std::string> groups);

}  // namespace winppd

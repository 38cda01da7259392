// What is personal in a job: PINs and passwords, and the names, users, dates and numbers that differ in any
// two. Both are known by their keys and their forms, so one under an unusual key goes unnoticed.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "parity/jobs/device_control.hpp"

namespace winppd {

inline constexpr std::string_view kMask = "****";

/// "HOLDKEY", "JobPassword". Not a department's or an account's code.
bool is_secret_key(std::string_view key);
std::string mask_secrets(std::string_view text);
/// For a value that stands apart from its name.
std::string mask_secrets(std::string_view name, std::string_view value);

/// Masks each of `secrets` where it is not part of a longer word.
std::string mask_words(std::string_view text, const std::vector<std::string>& secrets);

/// The job's own title and user, however it gives them.
std::vector<std::string> names_in(const DeviceControl& job);

/// Empty for a PJL line that says nothing else. Elsewhere such a value becomes empty, as does each of `names`
/// that stands delimited, and a date becomes the first moment of 2000.
std::string without_identity(std::string_view text, const std::vector<std::string>& names = {});

}  // namespace winppd

// What is personal in a job: PINs and passwords, and the names, users, dates and numbers that differ in any
// two. Both are known here by their keys and their forms. What is copied from a job has the stricter test of
// line_values.hpp.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "filter/text/secret_keys.hpp"
#include "parity/jobs/device_control.hpp"

namespace winppd {

std::string mask_secrets(std::string_view text);
/// For a value that stands apart from its name.
std::string mask_secrets(std::string_view name, std::string_view value);

/// Whether that part of the text is not part of a longer word.
bool stands_alone(std::string_view text, std::size_t start, std::size_t length);

/// Masks each of `secrets` where it is not part of a longer word.
std::string mask_words(std::string_view text, const std::vector<std::string>& secrets);

/// "USERNAME", "JobDate"
bool is_identity_key(std::string_view key);

/// A date, a time or a UUID at the start of a text.
struct DateForm {
  std::size_t length = 0;            ///< 0 for none.
  std::string_view neutral, format;  ///< The format is strftime's, and empty for a UUID.
};
DateForm date_at(std::string_view text);

/// The job's own title and user, however it gives them.
std::vector<std::string> names_in(const DeviceControl& job);

/// Empty for a PJL line that says nothing else. Elsewhere such a value becomes empty, as does each of `names`
/// that stands delimited, and a date becomes the first moment of 2000.
std::string without_identity(std::string_view text, const std::vector<std::string>& names = {});

}  // namespace winppd

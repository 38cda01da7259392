// How private a job's values are, and the names, users, dates and numbers that differ in any two jobs.
#pragma once

#include "filter/text/vocabulary.hpp"
#include "parity/jobs/device_control.hpp"
#include "parity/jobs/line_values.hpp"

namespace winppd {

/// By its key and its form. What is not known to be harmless is Privacy::Unknown.
Privacy privacy_of(const LineValue& value);

/// With `replacement` for each value that `is_meant`, but for switches.
std::string with_values_replaced(std::string_view text, bool (*is_meant)(std::string_view key),
                                 std::string_view replacement);

/// A date, a time or a UUID at the start of a text.
struct DateForm {
  std::size_t length = 0;            ///< 0 for none.
  std::string_view neutral, format;  ///< The format is strftime's, and empty for a UUID.
};
DateForm date_at(std::string_view text);

/// Who printed the job: its %%For, or else the first user name in its PJL. Empty if it does not say.
std::string user_of(const DeviceControl& job);
/// Whether the line logs in as someone other than `user`.
bool has_shared_login(std::string_view line, std::string_view user);

/// The job's own title and user, however it gives them.
std::vector<std::string> names_in(const DeviceControl& job);
/// Empty for a PJL line that says nothing else. Elsewhere such a value becomes empty, as does each of `names`
/// that stands delimited, and a date becomes the first moment of 2000.
std::string without_identity(std::string_view text, const std::vector<std::string>& names = {});

}  // namespace winppd

// The values in a job's line of PJL, ticket or code, and how private each is. What is not known to be
// harmless counts as private.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "parity/jobs/device_control.hpp"

namespace winppd {

struct LineValue {
  enum class Form { Bare, Quoted, String, Hex };
  std::string_view key;  ///< Empty where nothing names it.
  std::string_view raw;  ///< In the line, without its delimiters.
  Form form = Form::Bare;

  /// Without PostScript's escapes or hex.
  [[nodiscard]] std::string text() const;
};

/// `line` may be several, if it is code.
std::vector<LineValue> values_in(std::string_view line);

enum class Privacy {
  Setting,
  Account,  ///< A department's or an account's code.
  Secret,
  Login,
  Origin,  ///< The job's title, date or number, or the computer that sent it.
  Unknown,
};
Privacy privacy_of(const LineValue& value);

/// Whether one of `parts`, which are in capitals, is in the text in any case.
bool mentions(std::string_view text, std::initializer_list<std::string_view> parts);

/// Who printed the job: its %%For, or else the first user name in its PJL. Empty if it does not say.
std::string user_of(const DeviceControl& job);
/// Whether the line logs in as someone other than `user`.
bool has_shared_login(std::string_view line, std::string_view user);

}  // namespace winppd

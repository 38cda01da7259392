// The option that a PPD has for an account's code, and the template that sets it.
#pragma once

#include <optional>

#include "attrs/model/model.hpp"
#include "winppd/value.hpp"

namespace winppd {

struct AccountOption {
  List features;  ///< That of the code first, then any that go with it.
  List lines;     ///< For the section [options].
  List columns;   ///< Of the table, for those lines.
};

std::optional<AccountOption> account_option_of(const Model& ppd);

inline constexpr std::string_view kTemplateHeading =
    "# What winppd adds to each job of this queue. See winppd.job(5).\n"
    "# ${code} stands for the column \"code\" of accounts.csv. After a change, run `winppd enable`.\n";

/// These two take lines of a template.
bool has_account_code(std::string_view lines);
bool sends_one_password_for_all(std::string_view lines);

}  // namespace winppd

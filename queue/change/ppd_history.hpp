// What has happened to a queue's PPD since `fix` wrote it: nothing, new defaults, edits by hand, or a new
// driver.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "parity/notices/job_options.hpp"

namespace winppd {

/// Whether CUPS reads both alike. lpadmin rewrites line ends, and cupsd adds lines for a filter's "PPD:"
/// message.
bool is_same_ppd(std::string_view a, std::string_view b);

/// By feature, as the lines spell them.
OptionValues default_lines(std::string_view ppd);
/// It changes only lines that are there.
std::string with_default_lines(std::string_view ppd, const OptionValues& defaults);

/// These two take PPDs without the filter's lines. Whether `live` is `written`, but for defaults and a few
/// edits.
bool stems_from(std::string_view live, std::string_view written);
/// `base`, from which `written` was made, with the edits that have since made `live` of that. Defaults are
/// left out.
std::string with_edits(std::string_view base, std::string_view written, std::string_view live);

}  // namespace winppd

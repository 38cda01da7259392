// Notices and their cures, as text and as JSON.
#pragma once

#include "filter/text/json_writer.hpp"
#include "parity/notices/notices.hpp"

namespace winppd::cli {

inline constexpr std::string_view kNothingNoticed =
    "Nothing differs in paper, tray, sides, colour, copies, order, finishing or account.";

/// What stands in a cure's command.
struct CureNames {
  std::string queue = "QUEUE";
  std::string job_file;
};

/// For a shell.
std::string cure_command(const Remedy& cure, const CureNames& names);
std::string notices_text(const std::vector<Notice>& notices, const CureNames& names);
void write_notices(JsonWriter& json, const std::vector<Notice>& notices, const CureNames& names);

}  // namespace winppd::cli

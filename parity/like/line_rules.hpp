// What a line of a Windows job does, as far as that decides whether it may be copied into every job.
#pragma once

#include <string>
#include <string_view>

#include "parity/align/align.hpp"
#include "parity/jobs/line_values.hpp"

namespace winppd {

inline constexpr std::string_view kWhySecret = "it holds a PIN or a password; --keep-secrets takes it";
inline constexpr std::string_view kWhyDependent = "it is of no use without a line that was left";
inline constexpr std::string_view kHoldsEveryJob =
    "the printer will now hold every job of this queue until it is released at its panel";

bool is_known_command(std::string_view line);
bool changes_printer_for_good(std::string_view line);
/// Sides, copies, tray and paper.
bool is_decided_by_job(std::string_view line);

/// The key of a colour or a finishing in it, or nothing. A queue may want those for all its jobs.
std::string_view setting_of_one_job(std::string_view line);
/// These two also take an option, as "*JobType Secure".
bool holds_job(std::string_view line);
bool needs_a_pin(std::string_view line);

/// In any case, and not as part of a longer word.
bool has_word(std::string_view text, std::string_view word);
/// Whether --take names it.
bool is_asked_for(const Example& example, std::string_view line);
bool may_take_secret(const Example& example, std::string_view line);

}  // namespace winppd

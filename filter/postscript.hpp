// The PostScript that the filter adds. It runs on language levels 1 to 3.
#pragma once

#include <string>
#include <string_view>

#include "filter/job_attributes.hpp"
#include "filter/settings/settings.hpp"
#include "filter/stream/inserter.hpp"

namespace winppd {

Spans make_spans(const JobAttributes& attributes, const Settings& settings);

/// Text that cannot end a comment, pass for a marker, or make a 7-bit job 8-bit: other bytes become \ooo.
std::string comment_text(std::string_view text);

}  // namespace winppd

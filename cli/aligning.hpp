// What `align` and `setup` share.
#pragma once

#include "attrs/align/align.hpp"
#include "cli/verbs.hpp"

namespace winppd::cli {

Alignment align_requested_ppd(const Request& request);

/// A line for each change, and their count.
std::string changes_text(const Alignment& alignment);

}  // namespace winppd::cli

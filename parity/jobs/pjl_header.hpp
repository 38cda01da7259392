// Whether what CUPS sends before the PostScript is well-formed PJL.
#pragma once

#include <optional>
#include <string>

#include "attrs/library/ppd_library.hpp"

namespace winppd {

/// Each PJL command has a line of its own, with its quotes in pairs.
bool is_well_formed(std::string_view header);

/// Job options, or "" for the defaults, with which `before` sends a well-formed header and `after` does not.
std::optional<std::string> options_that_break_header(const LibraryPpd& before, const LibraryPpd& after);

}  // namespace winppd

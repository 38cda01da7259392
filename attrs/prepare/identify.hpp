// Says what a file is when it is not a PPD.
#pragma once

#include <optional>
#include <string_view>

namespace winppd {

/// For a format that its first bytes give away: what it is, and what to do.
std::optional<std::string_view> identify_by_signature(std::string_view bytes);

/// The same, for a file in which no *PPD-Adobe was found.
std::string_view identify_headerless(std::string_view bytes);

}  // namespace winppd

// Bounded decompression in memory.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace winppd {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b"); }

/// Stops once it has more than `limit` bytes. Answers nothing if the data is damaged or cut short.
std::optional<std::string> gunzip(std::string_view compressed, std::size_t limit);

}  // namespace winppd

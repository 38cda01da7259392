// What winppd accepts, and what the PPD library does. docs/reading.md states both.
#pragma once

#include <cstddef>

namespace winppd::limits {

inline constexpr std::size_t kBytes = std::size_t{16} << 20U;
inline constexpr std::size_t kIncludeDepth = 16;
inline constexpr std::size_t kIncludes = 1'000;
inline constexpr std::size_t kConditionDepth = 64;
inline constexpr std::size_t kEntries = 250'000;
inline constexpr std::size_t kFeatures = 10'000;
inline constexpr std::size_t kOptionsOfFeature = 10'000;
inline constexpr std::size_t kWarnings = 50;

inline constexpr std::size_t kLibraryLine = 255;
inline constexpr std::size_t kLibraryKeyword = 40;
inline constexpr std::size_t kLibraryTranslation = 80;

}  // namespace winppd::limits

// Writes an entry as a statement that keeps within the PPD library's line length.
#pragma once

#include <string>

#include "attrs/prepare/entry.hpp"

namespace winppd {

enum class ValueKind {
  PostScript,  ///< Lines break between tokens, or with PostScript's own continuations.
  Hex,         ///< Lines break inside a hex substring, which changes nothing.
  Other,
};

/// Whole lines, ending in LF. An entry with no keyword is a comment.
std::string statement_text(const Entry& entry, ValueKind kind);

}  // namespace winppd

// The -o options of a verb, in CUPS's language or in Windows'.
#pragma once

#include "attrs/model/dialog.hpp"
#include "parity/options/evidence.hpp"

namespace winppd {

struct TypedOptions {
  struct Translation {
    std::string windows;
    std::optional<std::string> cups;
  };

  /// Applies them to `start` in the order typed, and keeps any conflict.
  TypedOptions(const Model& ppd, Choices start, const std::vector<std::string>& typed);

  Dialog dialog;
  std::string for_cups;  ///< All of them, as a CUPS filter would get them.
  std::vector<Translation> translations;
  /// On options that select nothing, since a typing mistake would otherwise look like two systems that agree.
  std::vector<std::string> notes;
};

/// With the vendor's choices that the filter sends in place of those from a laptop's menus.
std::vector<std::string> with_menus_translated(const Model& ppd, const std::vector<std::string>& typed);

}  // namespace winppd

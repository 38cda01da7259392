// What `align` and `setup` share.
#pragma once

#include "cli/verb.hpp"
#include "parity/align/align.hpp"

namespace winppd::cli {

struct AlignArguments {
  PpdArguments ppds;
  std::vector<std::string> ignored;

  void declare(Flags& flags, const std::string& ppd_flag, const std::string& help);
  [[nodiscard]] Alignment align() const;
};

/// A line for each change, and their count.
std::string changes_text(const Alignment& alignment);

}  // namespace winppd::cli

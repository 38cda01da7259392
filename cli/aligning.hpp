// What `align` and `setup` share.
#pragma once

#include "cli/output/job_output.hpp"
#include "cli/verb.hpp"
#include "parity/align/align.hpp"

namespace winppd::cli {

struct AlignArguments {
  PpdArguments ppds;
  std::vector<std::string> ignored, options;
  std::string like;
  bool windows_defaults = false, keep_secrets = false, force = false, all = false;
  Secrets secrets;

  void declare(Flags& flags, const std::string& ppd_flag, const std::string& help);
  /// Its warnings include what cupstestppd says of the result.
  [[nodiscard]] Alignment align() const;
  /// A line for each change, and their count.
  [[nodiscard]] std::string changes_text(const Alignment& alignment) const;
  [[nodiscard]] std::string warnings_text(const Alignment& alignment) const;
};

}  // namespace winppd::cli

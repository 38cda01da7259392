// What `align` and `setup` share.
#pragma once

#include "cli/output/job_output.hpp"
#include "cli/verb.hpp"
#include "parity/align/align.hpp"

namespace winppd::cli {

struct AlignArguments {
  PpdArguments ppds;
  std::vector<std::string> ignored, options, keys_to_take;
  std::string like;
  bool windows_defaults = false, keep_secrets = false, force = false, all = false;
  Secrets secrets;

  void declare(Flags& flags, const std::string& ppd_flag, const std::string& help);
  /// What will hold the result. Only `setup` can give a queue defaults, or a template.
  enum class Home { File, Queue, QueueWithTemplate };
  /// Its warnings include what cupstestppd says of the result.
  [[nodiscard]] Alignment align(Home home) const;
  /// A line for each change, and their count.
  [[nodiscard]] std::string changes_text(const Alignment& alignment) const;
  [[nodiscard]] std::string warnings_text(const Alignment& alignment) const;
  [[nodiscard]] Secrets masks_for(const Alignment& alignment) const {
    return secrets.shown ? secrets : alignment.secrets;
  }
};

/// A line for each, with its reason.
std::string queue_defaults_text(const std::vector<QueueDefault>& defaults);

}  // namespace winppd::cli

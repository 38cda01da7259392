// What `align` and `setup` share.
#pragma once

#include "cli/output/job_output.hpp"
#include "cli/verb.hpp"
#include "parity/align/align.hpp"

namespace winppd::cli {

struct AlignArguments {
  PpdArguments ppds;
  std::vector<std::string> ignored, keys_to_take;
  std::string like;
  bool windows_defaults = false, keep_secrets = false, force = false, all = false;
  Secrets secrets;
  OptionValues options;  ///< These two are `setup`'s.
  bool takes_any_pin = false;

  void declare(Flags& flags, const std::string& ppd_flag, const std::string& help);
  /// What will hold the result. Only `setup` can give a queue defaults, or a template.
  enum class Home { File, Queue, QueueWithTemplate };
  /// Its warnings include what cupstestppd says of the result.
  [[nodiscard]] FileAlignment align(Home home) const;
  /// A line for each change, and their count.
  [[nodiscard]] std::string changes_text(const FileAlignment& alignment) const;
  [[nodiscard]] std::string warnings_text(const FileAlignment& alignment) const;
  [[nodiscard]] Secrets masks_for(const FileAlignment& alignment) const {
    return secrets.shown ? secrets : alignment.secrets;
  }
};

}  // namespace winppd::cli

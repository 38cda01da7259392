// Compares two releases of a driver: two folders of PPDs, or two driver packages.
#pragma once

#include "cli/ppd_input.hpp"
#include "parity/jobs/secrets.hpp"

namespace winppd::cli {

struct ReleaseChanges {
  struct Change {
    Mismatch mismatch;
    std::vector<std::string> ppds;  ///< Of the new release.
  };

  std::vector<std::pair<std::string, std::string>> pairs;
  std::vector<std::string> added, removed;
  std::vector<Change> changes;  ///< Those of the most PPDs first.
  std::vector<std::string> errors;
};

ReleaseChanges compare_releases(const PpdArguments& two, const Secrets& secrets);

}  // namespace winppd::cli

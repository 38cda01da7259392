// Gives a person each kind of message once, with a count, where there are many of it.
#pragma once

#include <string>
#include <vector>

#include "winppd/reading.hpp"

namespace winppd::cli {

enum class Listing { Folded, All };

/// `--all` as a Listing.
inline Listing listing_for(bool all) { return all ? Listing::All : Listing::Folded; }

/// The first of a kind stands for all, where there are more than three. `how` says where to see the rest.
std::vector<Diagnostic> folded(const std::vector<Diagnostic>& messages, Listing listing,
                               std::string_view how = "--all");

/// Collects the warnings of many files, in little space.
class WarningTally {
 public:
  void add(const std::vector<Diagnostic>& of_one_file);
  /// One for each kind.
  [[nodiscard]] std::vector<Diagnostic> summary() const;

 private:
  struct Kind {
    Diagnostic example;
    std::size_t count = 0, files = 0;
  };

  std::vector<Kind> kinds_;
};

}  // namespace winppd::cli

// Visits each file of an archive and of the archives inside it, within the limits.
#pragma once

#include <functional>

#include "cli/package/archive.hpp"

namespace winppd::cli {

class Walk {
 public:
  /// May read the archive's current member. Answers whether to go on.
  using Visit = std::function<bool(const std::string& path, std::uint64_t size, Archive& archive)>;

  explicit Walk(Visit visit) : visit_(std::move(visit)) {}

  /// Throws PackageError.
  bool through(Archive& archive, const std::string& prefix, std::size_t depth = 1);

  /// Checks the limits by the archive's directory alone, which unpacks nothing. Answers whether it has any
  /// member.
  static bool check_directory(Archive& archive);

  /// Inner files with an archive's name that are none, such as InstallShield's data1.cab.
  [[nodiscard]] const std::vector<std::string>& unopened() const { return unopened_; }

 private:
  void count(std::size_t members, std::uint64_t bytes);

  Visit visit_;
  std::size_t members_ = 0;
  std::uint64_t bytes_ = 0;
  std::vector<std::string> unopened_;
};

}  // namespace winppd::cli

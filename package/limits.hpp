// What a driver package may hold. docs/windows-drivers.md states these.
#pragma once

#include <fmt/core.h>

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>

#include "attrs/prepare/limits.hpp"

namespace winppd {

inline constexpr std::size_t kMostMembers = 20'000;
inline constexpr std::size_t kMostNestedArchives = 4;
inline constexpr std::uint64_t kMostUnpackedBytes = std::uint64_t{2} << 30U;
inline constexpr std::size_t kMostInfFields = 500'000;

/// The message says what to do, but does not name the package.
class PackageError : public std::runtime_error {
 public:
  enum class Kind { Damaged, Encrypted, Unsupported, Limit };
  PackageError(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  [[nodiscard]] Kind kind() const { return kind_; }

  static PackageError damaged(const std::string& detail) {
    return {Kind::Damaged, "the package is damaged or cut short (" + detail + "); download it again"};
  }
  static PackageError encrypted() {
    return {Kind::Encrypted, "it is encrypted; unpack the archive with its password, and give the folder"};
  }

  static PackageError unsupported(const std::string& detail) {
    return {Kind::Unsupported,
            "it cannot be unpacked here (" + detail + "); unpack it with `7z x`, and give the folder"};
  }

  static PackageError over(const std::string& limit) {
    return {Kind::Limit,
            "the package is over the limit of " + limit + "; if you trust it, unpack it and give its PPD"};
  }
  static PackageError too_many_members() { return over(fmt::format("{} members", kMostMembers)); }

  static PackageError too_many_bytes() {
    return over(fmt::format("{} GiB unpacked", kMostUnpackedBytes >> 30U));
  }

  static PackageError file_too_large() {
    return over(fmt::format("{} MiB for a PPD or an INF", limits::kBytes >> 20U));
  }

 private:
  Kind kind_;
};

}  // namespace winppd

// The bytes of a PPD, before anything is made of them.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

namespace winppd {

struct Source {
  std::string bytes;
  std::string name;
  std::optional<std::filesystem::path> path;  ///< Absent where the bytes have no neighbours to include.

  /// A job needs no lines for the constraints and localizations that fill most of a large PPD. If false,
  /// they are passed over like comments, and their faults go unreported.
  bool index_bulk = true;

  /// For a member of a driver package: the member that an *Include names. It may throw Error.
  std::function<std::optional<Source>(std::string_view name)> find_include;

  /// Both throw Error, and stop reading just past the size limit.
  static Source from_file(const std::filesystem::path& path);
  static Source from_descriptor(int descriptor, const std::string& name);
};

}  // namespace winppd

#include "cli/package/walk.hpp"

#include <fmt/core.h>

#include "attrs/base/strings.hpp"
#include "cli/package/limits.hpp"

namespace winppd::cli {

void Walk::count(std::size_t members, std::uint64_t bytes) {
  if ((members_ += members) > kMostMembers) throw PackageError::over(fmt::format("{} members", kMostMembers));
  if (bytes > kMostUnpackedBytes || (bytes_ += bytes) > kMostUnpackedBytes)
    throw PackageError::over(fmt::format("{} GiB unpacked", kMostUnpackedBytes >> 30U));
}

bool Walk::check_directory(Archive& archive) {
  Walk walk({});
  while (const auto header = archive.next()) {
    walk.count(1, header->size.value_or(0));
    if (!header->size) break;  // The way to the next member would lead through all of this one.
  }
  return walk.members_ > 0;
}

bool Walk::through(Archive& archive, const std::string& prefix, std::size_t depth) {
  if (depth > kMostNestedArchives)
    throw PackageError::over(fmt::format("{} levels of archives", kMostNestedArchives));
  while (const auto header = archive.next()) {
    count(1, header->size.value_or(0));
    const auto path = prefix + header->name;
    // macOS leaves metadata beside each file.
    const bool counts = header->is_file && !contains('/' + path, "/._");
    if (const auto name = lower_case(path); counts && (name.ends_with(".cab") || name.ends_with(".zip"))) {
      std::optional<Archive> inner;
      try {
        inner.emplace(&archive);
      } catch (const PackageError&) {
        unopened_.push_back(path);
      }
      if (inner && !through(*inner, path + '/', depth + 1)) return false;
    } else if (counts && !visit_(path, header->size.value_or(0), archive)) {
      return false;
    }
    // A ZIP that is read as a stream may state no sizes.
    constexpr std::size_t kStep = std::size_t{1} << 20U;
    for (std::size_t got = 1; !header->size && got > 0; count(0, got)) got = archive.read(kStep).size();
  }
  return true;
}

}  // namespace winppd::cli

#include "attrs/prepare/include_finder.hpp"

#include <algorithm>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace fs = std::filesystem;
namespace {

constexpr std::size_t kLongestName = 1024;

// Empty if the path cannot be followed.
fs::path resolve(const fs::path& path) {
  std::error_code ignored;
  return fs::weakly_canonical(fs::absolute(path.empty() ? "." : path, ignored), ignored);
}

}  // namespace

IncludeFinder::IncludeFinder(const std::optional<fs::path>& folder, const ReadOptions& options)
    : search_folders_(options.include_dirs), readable_folders_(options.include_dirs) {
  if (folder) readable_folders_.push_back(*folder);
  for (auto& readable : readable_folders_) readable = resolve(readable);
}

IncludeFinder::Result IncludeFinder::find(std::string name, const std::optional<fs::path>& folder) {
  if (name.empty() || name.size() > kLongestName || name.find('\0') != std::string::npos)
    return {Outcome::Missing};
  std::ranges::replace(name, '\\', '/');
  auto folders = search_folders_;
  if (folder) folders.insert(folders.begin(), *folder);

  Outcome failure = Outcome::Missing;
  for (const auto& candidate : folders) {
    const auto path = match_case(candidate, name);
    const auto resolved = resolve(path);
    if (resolved.empty()) continue;
    if (!may_read(resolved)) {
      failure = Outcome::Outside;
    } else if (std::error_code ignored; fs::is_regular_file(resolved, ignored) && fs::exists(path, ignored)) {
      return {Outcome::Found, path, resolved};
    }
  }
  return {failure};
}

fs::path IncludeFinder::match_case(fs::path folder, const fs::path& name) {
  for (const auto& part : name) {
    std::error_code error;
    const auto resolved = fs::exists(folder / part, error) ? fs::path() : resolve(folder);
    if (resolved.empty() || !may_read(resolved)) {
      folder /= part;
      continue;
    }
    const auto [listing, is_new] = names_by_lower_case_.try_emplace(resolved);
    if (is_new) {
      for (fs::directory_iterator file(resolved, error), end; file != end; file.increment(error)) {
        const std::string actual = file->path().filename();
        auto& known = listing->second[lower_case(actual)];
        if (known.empty() || actual < known) known = actual;
      }
    }
    const auto match = listing->second.find(lower_case(part.native()));
    folder /= match == listing->second.end() ? part : fs::path(match->second);
  }
  return folder;
}

bool IncludeFinder::may_read(const fs::path& resolved) const {
  return std::ranges::any_of(readable_folders_, [&](const fs::path& folder) {
    const auto relative = resolved.lexically_relative(folder);
    return !folder.empty() && !relative.empty() && *relative.begin() != "..";
  });
}

}  // namespace winppd

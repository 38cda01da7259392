#include "package/catalog.hpp"

#include <algorithm>
#include <deque>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

namespace fs = std::filesystem;

bool ends_with_one_of(std::string_view path, std::initializer_list<std::string_view> endings) {
  const auto lower = lower_case(path);
  return std::ranges::any_of(endings, [&](std::string_view ending) { return lower.ends_with(ending); });
}

// macOS leaves one beside each file.
bool is_metadata(const std::string& path) { return contains('/' + path, "/._"); }

std::string path_beside(const std::string& path, const std::string& name) {
  return lower_case(path.substr(0, path.rfind('/') + 1) + name);
}

// A cabinet names its parts in any letter case. Only a name that the folder lists is opened.
std::optional<Region> file_beside(const fs::path& file, const std::string& name) {
  std::error_code error;
  for (const auto& other : fs::directory_iterator(fs::absolute(file).parent_path(), error)) {
    if (equal_ignoring_case(other.path().filename().native(), name) && other.is_regular_file(error))
      return Region::of_file(other);
  }
  return std::nullopt;
}

}  // namespace

void Catalog::add_file(const fs::path& file, std::string path) {
  std::error_code error;
  const auto size = fs::file_size(file, error);
  members.push_back({std::move(path), error ? 0 : size, file});
}

bool Catalog::add_folder(const fs::path& folder, const std::string& known) {
  const auto top = fs::canonical(folder.empty() ? "." : folder);
  std::size_t seen = 0;
  for (std::deque<fs::path> folders{top}; !folders.empty() && seen <= kMostMembers; folders.pop_front()) {
    std::vector<fs::directory_entry> files(
        fs::directory_iterator(folders.front(), fs::directory_options::skip_permission_denied), {});
    std::sort(files.begin(), files.end());
    seen += files.size();
    for (const auto& file : files) {
      std::error_code error;
      const std::string path = file.path().lexically_relative(top);
      if (file.is_directory(error) && !file.is_symlink(error)) folders.push_back(file);
      if (!file.is_regular_file(error) || path == known || is_metadata(path) ||
          (file.is_symlink(error) && *fs::canonical(file).lexically_relative(top).begin() == ".."))
        continue;
      if (!ends_with_one_of(path, {".cab"})) {
        add_file(file, path);
        continue;
      }
      try {
        add_inner(
            path, Region::of_file(file), [&](const std::string& name) { return file_beside(file, name); }, 1);
      } catch (const std::runtime_error& failure) {
        // An INF may lie in a folder that holds much else.
        faults.emplace_back(path, PackageError(PackageError::Kind::Unsupported, failure.what()));
      }
    }
  }
  return seen <= kMostMembers;
}

void Catalog::add_archive(const fs::path& file) {
  auto container =
      open_container(Region::of_file(file), [&](const std::string& name) { return file_beside(file, name); });
  if (!container) {
    throw PackageError(PackageError::Kind::Unsupported,
                       "this installer holds no whole ZIP, CAB or 7z that can be opened without running it; "
                       "download the vendor's "
                       "\"driver only\" or \"INF\" package, or unpack it with `7z x`, `innoextract` or "
                       "`unshield` and give the folder");
  }
  add_container(std::move(container), "", 1);
}

void Catalog::add_inner(const std::string& path, const Region& region, const FindPart& find_part,
                        std::size_t depth) {
  if (joined_.contains(lower_case(path))) return;
  const auto note_part = [&](const std::string& name) {
    joined_.insert(path_beside(path, name));
    return find_part(name);
  };
  std::unique_ptr<Container> container;
  try {
    if (may_be_container(region.head(4))) container = open_container(region, note_part);
  } catch (const PackageError& error) {
    if (error.kind() == PackageError::Kind::Limit) throw;
    faults.emplace_back(path, error);
  }
  if (container) return add_container(std::move(container), path + '/', depth);
  unopened.push_back(path);
}

void Catalog::add_container(std::unique_ptr<Container> container, const std::string& prefix,
                            std::size_t depth) {
  if (depth > kMostNestedArchives)
    throw PackageError::over(fmt::format("{} levels of archives", kMostNestedArchives));
  Container& own = *containers_.emplace_back(std::move(container));
  std::vector<std::size_t> inner;
  for (std::size_t index = 0; index < own.headers().size(); ++index) {
    const auto& header = own.headers()[index];
    if (++count_ > kMostMembers) throw PackageError::too_many_members();
    if ((bytes_ += header.size) > kMostUnpackedBytes) throw PackageError::too_many_bytes();
    const auto path = prefix + header.name;
    if (!header.is_file || is_metadata(path)) continue;
    if (header.is_encrypted) faults.emplace_back(path, PackageError::encrypted());
    if (!header.is_encrypted && ends_with_one_of(path, {".cab", ".zip", ".7z", ".exe"})) {
      inner.push_back(index);
    } else {
      members.push_back({path, header.size, {}, &own, index});
    }
  }
  const auto unpacked = own.unpack(inner, store);
  for (const auto& [index, bytes] : unpacked) {
    const auto path = prefix + own.headers()[index].name;
    const auto find_part = [&](const std::string& name) -> std::optional<Region> {
      for (const auto& [other, part] : unpacked) {
        if (lower_case(prefix + own.headers()[other].name) == path_beside(path, name) &&
            std::holds_alternative<Region>(part))
          return std::get<Region>(part);
      }
      return std::nullopt;
    };
    if (const auto* error = std::get_if<PackageError>(&bytes)) {
      faults.emplace_back(path, *error);
    } else {
      add_inner(path, std::get<Region>(bytes), find_part, depth + 1);
    }
  }
}

}  // namespace winppd

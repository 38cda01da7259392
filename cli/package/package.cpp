#include "cli/package/package.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <deque>
#include <set>

#include "attrs/base/file.hpp"
#include "attrs/base/strings.hpp"
#include "attrs/prepare/limits.hpp"
#include "cli/package/expand.hpp"
#include "cli/package/limits.hpp"
#include "cli/package/walk.hpp"
#include "winppd/reading.hpp"

namespace winppd::cli {
namespace {

namespace fs = std::filesystem;

// Empty for anything but a regular file: a pipe must keep its bytes.
std::string start_of(const fs::path& path) {
  if (std::error_code ignored; !fs::is_regular_file(path, ignored)) return {};
  const File file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string start(8, '\0');
  start.resize(
      static_cast<std::size_t>(std::max<ssize_t>(pread(file.get(), start.data(), start.size(), 0), 0)));
  return start;
}

bool is_archive(std::string_view start) {
  return starts_with_one_of(start, {"PK\x03\x04", "PK\x05\x06", "PK\x07\x08", "MSCF", "7z\xbc\xaf", "MZ"});
}

std::string file_name_of(std::string_view path) { return lower_case(path.substr(path.rfind('/') + 1)); }

std::string plain_path(const std::string& path) {
  return lower_case(fs::path(path).lexically_normal().native());
}

// "a.ppd" is compressed as "a.pp_", or by some tools as "a.ppd_".
std::vector<std::string> spellings_of(const std::string& name) {
  if (name.empty()) return {};
  return {name, name.substr(0, name.size() - 1) + '_', name + '_'};
}

// libarchive finds most archives in a program by itself, but looks only where the common programs have them.
std::int64_t start_of_archive(const fs::path& path) {
  const File file = File::open(path);
  const bool is_program = start_of(path).starts_with("MZ");
  const auto opens_at = [&](std::int64_t start) {
    try {
      Archive archive(file.get(), start);
      return Walk::check_directory(archive) || !is_program;
    } catch (const PackageError& error) {
      if (!is_program || error.kind() != PackageError::Kind::Damaged) throw;
      return false;
    }
  };
  if (opens_at(0)) return 0;
  for (const auto start : find_archive_signatures(file.get())) {
    if (opens_at(start)) return start;
  }
  throw PackageError(
      PackageError::Kind::Damaged,
      "this installer holds no whole ZIP, CAB or 7z that can be opened without running it; download "
      "the vendor's \"driver only\" or \"INF\" package, or unpack it with `7z x`, `innoextract` or "
      "`unshield` and give the folder");
}

template <typename Work>
auto naming(const std::string& name, const Work& work) {
  try {
    return work();
  } catch (const PackageError& error) {
    throw Error({error.kind() == PackageError::Kind::Limit ? "limit" : "bad-package", name, 0, error.what()});
  } catch (const std::system_error& error) {
    throw Error({"unreadable", name, 0, error.what()});
  }
}

}  // namespace

bool has_extension(std::string_view path, std::string_view extension) {
  const auto name = lower_case(path);
  return std::ranges::any_of(spellings_of(std::string(extension)),
                             [&](const std::string& ending) { return name.ends_with(ending); });
}

bool is_package_file(const std::string& name) {
  const auto start = name == "-" ? "" : start_of(name);
  return is_archive(start) || is_compressed_file(start) || (!start.empty() && has_extension(name, ".inf"));
}

Package::Package(std::string name) : name_(std::move(name)) {
  naming(name_, [this] {
    const fs::path path(name_);
    if (fs::is_directory(path)) return add_folder(path);
    if (!has_extension(name_, ".inf") || !fs::exists(path)) return add_file();
    named_inf_ = path.filename();
    roots_.push_back({path});
    members_.push_back({named_inf_});
    add_folder(path.parent_path());
  });
  for (std::size_t i = 0; i < members_.size(); ++i) {
    const auto file_name = file_name_of(members_[i].path);
    by_file_name_.emplace(file_name, i);
    if (file_name.ends_with(".exe") || file_name.ends_with(".msi") || file_name.ends_with(".7z"))
      unopened_.push_back(members_[i].path);
  }
}

void Package::add_file() {
  File::open(name_);  // For its error.
  if (is_archive(start_of(name_))) return add_archive({name_, "", start_of_archive(name_)});
  folder_ = fs::path(name_).parent_path();
  roots_.push_back({name_});
  members_.push_back({fs::path(name_).filename()});
}

// Nearest first: an INF may lie in a folder that holds much else, of which the rest is then passed over.
void Package::add_folder(const fs::path& folder) {
  folder_ = folder;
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
      if (!file.is_regular_file(error) || path == named_inf_ || file_name_of(path).starts_with("._") ||
          (file.is_symlink(error) && *fs::canonical(file).lexically_relative(top).begin() == ".."))
        continue;
      if (!lower_case(path).ends_with(".cab")) {
        members_.push_back({path, file.file_size(error), roots_.size()});
        roots_.push_back({file});
        continue;
      }
      try {
        add_archive({file, path + '/', start_of_archive(file)});
      } catch (const PackageError&) {
        unopened_.push_back(path);
      }
    }
  }
  if (seen > kMostMembers && named_inf_.empty())
    throw PackageError::over(std::to_string(kMostMembers) + " members");
}

void Package::add_archive(Root root) {
  root.first_member = members_.size();
  roots_.push_back(root);
  const File file = File::open(root.file);
  Archive archive(file.get(), root.start.value_or(0));
  Walk walk([this](const std::string& path, std::uint64_t size, Archive& /*archive*/) {
    members_.push_back({path, size, roots_.size() - 1});
    return true;
  });
  walk.through(archive, root.prefix);
  std::ranges::copy(walk.unopened(), std::back_inserter(unopened_));
}

std::vector<std::size_t> Package::infs() const {
  if (!named_inf_.empty()) return {0};
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < members_.size(); ++i) {
    if (has_extension(members_[i].path, ".inf")) found.push_back(i);
  }
  return found;
}

std::optional<std::size_t> Package::find(std::size_t from, std::string_view path) const {
  const auto& origin = members_[from].path;
  const auto wanted =
      plain_path(origin.substr(0, origin.rfind('/') + 1) + replace_all(std::string(path), "\\", "/"));
  const auto folder = wanted.substr(0, wanted.rfind('/') + 1);
  std::optional<std::size_t> best;
  std::pair<std::ptrdiff_t, std::ptrdiff_t> best_fit;
  for (const auto& spelling : spellings_of(file_name_of(wanted))) {
    for (auto [found, end] = by_file_name_.equal_range(spelling); found != end; ++found) {
      const auto candidate = plain_path(members_[found->second].path);
      const auto shared_end = std::ranges::mismatch(folder, candidate).in1;
      const std::pair fit(std::count(folder.begin(), shared_end, '/'), -std::ranges::count(candidate, '/'));
      if (!best || fit > best_fit) {
        best = found->second;
        best_fit = fit;
      }
    }
  }
  return best;
}

std::string Package::name_of(std::size_t member) const {
  return folder_ ? (*folder_ / members_[member].path).native() : name_ + '/' + members_[member].path;
}

// A solid archive is unpacked from its start each time, so the files of the same kind that follow are kept.
std::string Package::unpack(std::size_t member) const {
  const Root& root = roots_[members_[member].root];
  const File file = File::open(root.file);
  if (members_[member].size > limits::kBytes) throw PackageError::file_too_large();
  if (!root.start) return read_up_to(file.get(), limits::kBytes);
  const std::scoped_lock lock(mutex_);
  if (const auto kept = read_ahead_.find(member); kept != read_ahead_.end()) return kept->second;

  const auto* kind = has_extension(members_[member].path, ".inf") ? ".inf" : ".ppd";
  std::set<std::size_t> wanted{member};
  std::uint64_t bytes = members_[member].size;
  for (auto next = member + 1; next < members_.size() && has_extension(members_[member].path, kind); ++next) {
    if (!has_extension(members_[next].path, kind)) continue;
    if (members_[next].size == 0 || (bytes += members_[next].size) > limits::kBytes) break;
    wanted.insert(next);
  }
  std::map<std::size_t, std::string> unpacked;
  std::size_t index = root.first_member;
  try {
    Archive archive(file.get(), *root.start);
    Walk([&](const std::string& /*path*/, std::uint64_t size, Archive& current) {
      if (wanted.contains(index))
        unpacked.emplace(index, current.read(index == member ? limits::kBytes : size));
      return index++ < *wanted.rbegin();
    }).through(archive, root.prefix);
  } catch (const PackageError&) {
    if (unpacked.empty()) throw;
  }
  if (!unpacked.contains(member)) throw PackageError::damaged("it changed while it was read");
  auto own = unpacked.at(member);
  std::erase_if(unpacked,
                [this](const auto& kept) { return kept.second.size() != members_[kept.first].size; });
  if (unpacked.size() > 1) read_ahead_ = std::move(unpacked);
  return own;
}

Source Package::read(std::size_t member) const {
  Source source{naming(name_of(member), [&] { return expand(unpack(member)); }), name_of(member)};
  if (roots_.size() == 1 && !roots_.front().start) {
    source.path = roots_.front().file;
    return source;
  }
  source.find_include = [package = shared_from_this(),
                         member](std::string_view name) -> std::optional<Source> {
    const auto found = package->find(member, name);
    if (!found) return std::nullopt;
    return package->read(*found);
  };
  return source;
}

}  // namespace winppd::cli

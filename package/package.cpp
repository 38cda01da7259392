#include "package/package.hpp"

#include <algorithm>

#include "attrs/base/strings.hpp"
#include "package/expand.hpp"

namespace winppd {
namespace {

namespace fs = std::filesystem;

// Empty for anything but a regular file: a pipe must keep its bytes.
std::string start_of(const fs::path& path) {
  try {
    return fs::is_regular_file(path) ? Region::of_file(path).head(8) : "";
  } catch (const std::system_error&) {
    return {};
  }
}

bool is_program(const Member& member) {
  return std::ranges::any_of(std::array{".dll", ".sys", ".msi", ".cat", ".chm"},
                             [&](const char* extension) { return has_extension(member.path, extension); });
}

Diagnostic diagnostic_of(const std::string& name, const PackageError& error) {
  return {error.kind() == PackageError::Kind::Limit ? "limit" : "bad-package", name, 0, error.what()};
}

template <typename Work>
auto naming(const std::string& name, const Work& work) {
  try {
    return work();
  } catch (const PackageError& error) {
    throw Error(diagnostic_of(name, error));
  } catch (const std::system_error& error) {
    throw Error({"unreadable", name, 0, error.what()});
  }
}

}  // namespace

bool is_package_file(const std::string& name) {
  const auto start = name == "-" ? "" : start_of(name);
  return may_be_container(start) || is_compressed_file(start) ||
         (!start.empty() && has_extension(name, ".inf"));
}

Package::Package(std::string name) : name_(std::move(name)) {
  naming(name_, [this] { list(); });
  index_ = MemberIndex(members());
  for (const auto& member : members()) {
    if (has_extension(member.path, ".exe") || has_extension(member.path, ".msi") ||
        lower_case(member.path).ends_with(".7z"))
      catalog_.unopened.push_back(member.path);
  }
}

void Package::list() {
  const fs::path path(name_);
  if (fs::is_directory(path)) {
    folder_ = path;
    if (!catalog_.add_folder(path, "")) throw PackageError::too_many_members();
    return;
  }
  File::open(path);  // For its error.
  const bool is_inf = has_extension(name_, ".inf");
  if (!is_inf && may_be_container(start_of(path))) return catalog_.add_archive(path);
  folder_ = path.parent_path();
  catalog_.add_file(path, path.filename());
  if (!is_inf) return;
  named_inf_ = path.filename();
  catalog_.add_folder(*folder_, named_inf_);
}

std::vector<std::size_t> Package::infs() const {
  if (!named_inf_.empty()) return {0};
  std::vector<std::size_t> found;
  for (std::size_t i = 0; i < members().size(); ++i) {
    if (has_extension(members()[i].path, ".inf")) found.push_back(i);
  }
  return found;
}

std::vector<Diagnostic> Package::faults() const {
  std::vector<Diagnostic> found;
  for (const auto& [path, error] : catalog_.faults) found.push_back(diagnostic_of(name_of(path), error));
  return found;
}

std::optional<std::size_t> Package::find(std::size_t from, std::string_view path) const {
  const auto& origin = members()[from].path;
  return index_.find(origin.substr(0, origin.rfind('/') + 1) + replace_all(std::string(path), "\\", "/"));
}

std::string Package::name_of(const std::string& path) const {
  return folder_ ? (*folder_ / path).native() : name_ + '/' + path;
}

// Each pass starts from the archive's beginning, so after a few it is cheaper to unpack all that may be asked
// for.
std::vector<std::size_t> Package::worth_unpacking_with(std::size_t member) const {
  const Member& own = members()[member];
  if (passes_[own.container] < (own.container->is_solid() ? 1 : 4)) return {member};
  std::vector<std::size_t> all;
  for (std::size_t i = 0; i < members().size(); ++i) {
    if (members()[i].container == own.container && (is_program(own) || !is_program(members()[i])))
      all.push_back(i);
  }
  return all;
}

void Package::unpack_together(const std::vector<std::size_t>& wanted) const {
  std::map<Container*, std::map<std::size_t, std::size_t>> by_container;
  for (const auto member : wanted) {
    const Member& own = members()[member];
    if (own.container != nullptr && own.size <= limits::kBytes && !unpacked_.contains(member))
      by_container[own.container].emplace(own.index, member);
  }
  for (const auto& [container, member_at] : by_container) {
    std::vector<std::size_t> indexes;
    for (const auto& [index, member] : member_at) indexes.push_back(index);
    for (auto& [index, bytes] : container->unpack(indexes, catalog_.store))
      unpacked_.emplace(member_at.at(index), std::move(bytes));
    ++passes_[container];
  }
}

void Package::expect(const std::vector<std::size_t>& wanted) const {
  const std::scoped_lock lock(mutex_);
  naming(name_, [&] { unpack_together(wanted); });
}

std::string Package::unpack(std::size_t member) const {
  const Member& own = members()[member];
  if (own.size > limits::kBytes) throw PackageError::file_too_large();
  if (own.container == nullptr) return read_up_to(File::open(own.file).get(), limits::kBytes);
  const std::scoped_lock lock(mutex_);
  if (!unpacked_.contains(member)) unpack_together(worth_unpacking_with(member));
  return bytes_of(unpacked_.at(member));
}

Source Package::read(std::size_t member) const {
  Source source{naming(name_of(member), [&] { return expand(unpack(member)); }), name_of(member)};
  if (members().size() == 1 && members().front().container == nullptr) {
    source.path = members().front().file;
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

}  // namespace winppd

// The files of a driver download, wherever they are: in archives, in a folder, or compressed. Nothing is run
// or written to disk.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "attrs/prepare/source.hpp"

namespace winppd::cli {

/// Whether this file is an archive, a program, a compressed file or an INF.
bool is_package_file(const std::string& name);
/// Whether `path` has this extension, or that of its compressed form: ".ppd" or ".pp_".
bool has_extension(std::string_view path, std::string_view extension);

/// Any number of threads may read its members. Failures throw Error.
class Package : public std::enable_shared_from_this<Package> {
 public:
  struct Member {
    std::string path;  ///< An archive inside the package counts as a folder.
    std::uint64_t size = 0;
    std::size_t root = 0;
  };

  explicit Package(std::string name);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<Member>& members() const { return members_; }
  /// Those that count: the one that was named, or else all.
  [[nodiscard]] std::vector<std::size_t> infs() const;
  [[nodiscard]] bool has_named_inf() const { return !named_inf_.empty(); }
  /// Archives and programs inside it that were not opened.
  [[nodiscard]] const std::vector<std::string>& unopened() const { return unopened_; }

  /// The member that `from` means by this relative path, in any letter case and compressed or not. Windows
  /// installs all files into one folder, so failing that it is the nearest of that file name.
  [[nodiscard]] std::optional<std::size_t> find(std::size_t from, std::string_view path) const;
  [[nodiscard]] std::string name_of(std::size_t member) const;
  /// Expanded. Its *Include finds the other members.
  [[nodiscard]] Source read(std::size_t member) const;

 private:
  /// A file on disk. An archive has a start.
  struct Root {
    std::filesystem::path file;
    std::string prefix;
    std::optional<std::int64_t> start;
    std::size_t first_member = 0;
  };

  void add_file();
  void add_folder(const std::filesystem::path& folder);
  void add_archive(Root root);
  [[nodiscard]] std::string unpack(std::size_t member) const;

  std::string name_;
  std::optional<std::filesystem::path> folder_;
  std::string named_inf_;
  std::vector<Root> roots_;
  std::vector<Member> members_;
  std::multimap<std::string, std::size_t> by_file_name_;
  std::vector<std::string> unopened_;
  mutable std::mutex mutex_;
  mutable std::map<std::size_t, std::string> read_ahead_;
};

}  // namespace winppd::cli

// Lists the files of a folder or an archive, and of the archives inside it, within the limits.
#pragma once

#include <set>

#include "package/container.hpp"

namespace winppd {

struct Member {
  std::string path;  ///< An archive inside the package counts as a folder.
  std::uint64_t size = 0;
  std::filesystem::path file;  ///< On disk; else it is `container`'s member `index`.
  Container* container = nullptr;
  std::size_t index = 0;
};

/// Failures throw PackageError or std::system_error.
class Catalog {
 public:
  void add_file(const std::filesystem::path& file, std::string path);
  /// Nearest first, and without the file `known`. Answers false if it stopped at the limit on members.
  bool add_folder(const std::filesystem::path& folder, const std::string& known);
  void add_archive(const std::filesystem::path& file);

  std::vector<Member> members;
  /// Archives and programs that hold nothing that can be read here, such as InstallShield's data1.cab.
  std::vector<std::string> unopened;
  /// What is damaged or encrypted, with its path.
  std::vector<std::pair<std::string, PackageError>> faults;
  Store store;

 private:
  void add_inner(const std::string& path, const Region& region, const FindPart& find_part, std::size_t depth);
  void add_container(std::unique_ptr<Container> container, const std::string& prefix, std::size_t depth);

  std::vector<std::unique_ptr<Container>> containers_;
  std::set<std::string> joined_;  ///< The paths of the cabinets that are listed with another, in lower case.
  std::size_t count_ = 0;
  std::uint64_t bytes_ = 0;
};

}  // namespace winppd

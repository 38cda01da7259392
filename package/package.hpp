// The files of a driver download, wherever they are: in archives, in a folder, or compressed. Nothing is run
// or written to disk.
#pragma once

#include <mutex>

#include "attrs/prepare/source.hpp"
#include "package/member_index.hpp"
#include "winppd/reading.hpp"

namespace winppd {

/// Whether this file is an archive, a program, a compressed file or an INF.
bool is_package_file(const std::string& name);

/// Any number of threads may read its members. Failures throw Error.
class Package : public std::enable_shared_from_this<Package> {
 public:
  explicit Package(std::string name);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const std::vector<Member>& members() const { return catalog_.members; }
  /// Those that count: the one that was named, or else all.
  [[nodiscard]] std::vector<std::size_t> infs() const;
  [[nodiscard]] bool has_named_inf() const { return !named_inf_.empty(); }
  /// Archives and programs inside it that were not opened.
  [[nodiscard]] const std::vector<std::string>& unopened() const { return catalog_.unopened; }
  /// What listing it found damaged or encrypted.
  [[nodiscard]] std::vector<Diagnostic> faults() const;

  /// The member that `from` means by this relative path.
  [[nodiscard]] std::optional<std::size_t> find(std::size_t from, std::string_view path) const;
  [[nodiscard]] std::string name_of(std::size_t member) const { return name_of(members()[member].path); }
  /// Unpacks these in one pass, for read() to find.
  void expect(const std::vector<std::size_t>& wanted) const;
  /// Expanded. Its *Include finds the other members.
  [[nodiscard]] Source read(std::size_t member) const;

 private:
  void list();
  [[nodiscard]] std::string name_of(const std::string& path) const;
  [[nodiscard]] std::vector<std::size_t> worth_unpacking_with(std::size_t member) const;
  void unpack_together(const std::vector<std::size_t>& wanted) const;
  [[nodiscard]] std::string unpack(std::size_t member) const;

  std::string name_;
  std::optional<std::filesystem::path> folder_;
  std::string named_inf_;
  MemberIndex index_;

  mutable std::mutex mutex_;  ///< For what follows, less the catalog's lists.
  mutable Catalog catalog_;
  mutable std::map<std::size_t, Unpacked> unpacked_;
  mutable std::map<const Container*, int> passes_;
};

}  // namespace winppd

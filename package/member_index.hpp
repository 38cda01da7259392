// Finds the member that an INF or an *Include means.
#pragma once

#include <unordered_map>

#include "package/catalog.hpp"

namespace winppd {

/// Whether `path` has this extension, or that of its compressed form: ".ppd" or ".pp_".
bool has_extension(std::string_view path, std::string_view extension);

class MemberIndex {
 public:
  MemberIndex() = default;
  explicit MemberIndex(const std::vector<Member>& members);

  /// In any letter case, and compressed or not. Windows installs all files into one folder, so failing the
  /// very path it is the file of that name that shares most folders with it, and of those the least deep.
  [[nodiscard]] std::optional<std::size_t> find(const std::string& path) const;

 private:
  struct Nearest {
    std::ptrdiff_t depth;
    std::size_t member;
  };

  /// By a folder and a file name: the nearest such file in or below that folder.
  std::unordered_map<std::string, Nearest> nearest_;
};

}  // namespace winppd

// Asks programs that come with CUPS, since no copy of their rules would stay true. They never run as root.
#pragma once

#include <sys/types.h>

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "attrs/base/file.hpp"
#include "winppd/reading.hpp"

namespace winppd {

/// A warning about `name` for each reason why cupstestppd fails this text. A missing vendor filter is none.
std::vector<Diagnostic> cupstestppd_warnings(std::string_view ppd, const std::string& name);

/// Each page's width and height in points, by Poppler's pdfinfo. Empty if that cannot tell.
std::vector<std::array<double, 2>> page_sizes_of_pdf(const File& pdf);

struct Account {
  uid_t user;
  gid_t group;

  /// For a child process. Answers whether that worked.
  [[nodiscard]] bool assume() const;
};
/// Nothing unless this process is root's. Throws std::system_error.
std::optional<Account> account_in_place_of_root();

/// As execve() takes them.
std::vector<char*> pointers_to(std::vector<std::string>& texts);

}  // namespace winppd

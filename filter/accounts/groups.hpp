// The system's groups. All throw where the system cannot tell, as "no" could mean another's code.
#pragma once

#include <sys/types.h>

#include <set>
#include <string>
#include <string_view>

namespace winppd {

bool is_group(const std::string& name);

/// A user's groups, for which the system is asked once.
class Membership {
 public:
  explicit Membership(const std::string& user);

  bool has(std::string_view name);

 private:
  std::set<std::string> spellings_, names_;
  std::set<gid_t> ids_;
  std::size_t asked_ = 0;
};

}  // namespace winppd

#include "filter/accounts/groups.hpp"

#include <grp.h>
#include <pwd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <vector>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

// One answer of getgrnam_r() or getpwnam_r(), with the memory that it points into.
template <typename Record>
class Lookup {
 public:
  Lookup(int (*find)(const char*, Record*, char*, std::size_t, Record**), const std::string& name) {
    int error = ERANGE;
    for (std::size_t size = 4096; error == ERANGE; size *= 4) {
      memory_.resize(size);
      error = find(name.c_str(), &record_, memory_.data(), size, &found_);
    }
    if (error != 0 && error != ENOENT && error != ESRCH)
      throw std::system_error(error, std::generic_category(), "cannot look up " + name);
  }
  Lookup(const Lookup&) = delete;
  Lookup& operator=(const Lookup&) = delete;

  [[nodiscard]] const Record* get() const { return found_; }

 private:
  std::vector<char> memory_;
  Record record_{};
  Record* found_ = nullptr;
};

}  // namespace

bool is_group(const std::string& name) { return Lookup<group>(getgrnam_r, name).get() != nullptr; }

bool is_in_group(const std::string& user, const std::string& name) {
  const Lookup<group> wanted(getgrnam_r, name);
  if (wanted.get() == nullptr) return false;
  for (char** member = wanted.get()->gr_mem; *member != nullptr; ++member) {
    if (equal_ignoring_case(*member, user)) return true;
  }
  const Lookup<passwd> account(getpwnam_r, user);
  if (account.get() == nullptr) return user != lower_case(user) && is_in_group(lower_case(user), name);
  std::vector<gid_t> groups(1);
  int count = 1;
  while (getgrouplist(user.c_str(), account.get()->pw_gid, groups.data(), &count) < 0)
    groups.resize(static_cast<std::size_t>(count));
  groups.resize(static_cast<std::size_t>(count));
  return std::ranges::count(groups, wanted.get()->gr_gid) > 0;
}

}  // namespace winppd

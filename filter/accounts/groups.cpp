#include "filter/accounts/groups.hpp"

#include <grp.h>
#include <pwd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <vector>

#include "attrs/base/strings.hpp"
#include "filter/accounts/names.hpp"

namespace winppd {
namespace {

// One answer of getgrnam_r() or its like, with the memory that it points into.
template <typename Record>
class Lookup {
 public:
  template <typename Name>
  Lookup(int (*find)(Name, Record*, char*, std::size_t, Record**), Name name) {
    int error = ERANGE;
    for (std::size_t size = 4096; error == ERANGE; size *= 4) {
      memory_.resize(size);
      error = find(name, &record_, memory_.data(), size, &found_);
    }
    if (error != 0 && error != ENOENT && error != ESRCH)
      throw std::system_error(error, std::generic_category(), "cannot look up users and groups");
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

bool is_group(const std::string& name) { return Lookup<group>(getgrnam_r, name.c_str()).get() != nullptr; }

Membership::Membership(const std::string& user) {
  constexpr auto kNoGroup = static_cast<gid_t>(-1);
  const std::string bare(bare_user_name(user));
  spellings_ = {user, lower_case(user), bare, lower_case(bare)};
  for (const auto& name : spellings_) {
    const Lookup<passwd> account(getpwnam_r, name.c_str());
    std::vector<gid_t> ids(64);
    auto count = static_cast<int>(ids.size());
    while (getgrouplist(name.c_str(), account.get() != nullptr ? account.get()->pw_gid : kNoGroup, ids.data(),
                        &count) < 0)
      ids.resize(static_cast<std::size_t>(count));
    ids_.insert(ids.begin(), ids.begin() + count);
  }
  ids_.erase(kNoGroup);
  for (const gid_t id : ids_) {
    if (const Lookup<group> found(getgrgid_r, id); found.get() != nullptr)
      names_.insert(folded_name(found.get()->gr_name));
  }
}

// A group may have a second name, or spell a member otherwise. Only asking for it tells, which is too slow
// for a long table.
bool Membership::has(std::string_view name) {
  constexpr std::size_t kMostAsked = 20;
  if (names_.contains(folded_name(name))) return true;
  if (asked_++ >= kMostAsked) return false;
  const Lookup<group> wanted(getgrnam_r, std::string(name).c_str());
  if (wanted.get() == nullptr) return false;
  for (char** member = wanted.get()->gr_mem; *member != nullptr; ++member) {
    if (spellings_.contains(lower_case(*member))) return true;
  }
  return ids_.contains(wanted.get()->gr_gid);
}

}  // namespace winppd

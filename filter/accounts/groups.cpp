#include "filter/accounts/groups.hpp"

#include <grp.h>
#include <pwd.h>

#include <cerrno>
#include <cstdio>
#include <memory>
#include <set>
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

class Membership {
 public:
  explicit Membership(const std::string& user) {
    const std::string bare(bare_user_name(user));
    spellings_ = {user, lower_case(user), bare, lower_case(bare)};
    for (const auto& name : spellings_) add_ids_of(name);
  }

  [[nodiscard]] bool is_in(const group* found) const {
    if (found == nullptr) return false;
    for (char** member = found->gr_mem; *member != nullptr; ++member) {
      if (spellings_.contains(lower_case(*member))) return true;
    }
    return ids_.contains(found->gr_gid);
  }

  // Folded. The local file may give a group a second name, or spell a member in another case.
  [[nodiscard]] std::set<std::string> names() const {
    std::set<std::string> names;
    for (const gid_t id : ids_) {
      if (const Lookup<group> found(getgrgid_r, id); found.get() != nullptr)
        names.insert(folded_name(found.get()->gr_name));
    }
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen("/etc/group", "re"), std::fclose);
    while (file) {
      const Lookup<group> next(fgetgrent_r, file.get());
      if (next.get() == nullptr) break;
      if (is_in(next.get())) names.insert(folded_name(next.get()->gr_name));
    }
    return names;
  }

 private:
  void add_ids_of(const std::string& name) {
    constexpr auto kNoGroup = static_cast<gid_t>(-1);
    const Lookup<passwd> account(getpwnam_r, name.c_str());
    const gid_t primary = account.get() != nullptr ? account.get()->pw_gid : kNoGroup;
    std::vector<gid_t> ids(64);
    auto count = static_cast<int>(ids.size());
    while (getgrouplist(name.c_str(), primary, ids.data(), &count) < 0)
      ids.resize(static_cast<std::size_t>(count));
    ids_.insert(ids.begin(), ids.begin() + count);
    ids_.erase(kNoGroup);
  }

  std::set<std::string> spellings_;
  std::set<gid_t> ids_;
};

}  // namespace

std::optional<std::string> system_name_of_group(const std::string& name) {
  const Lookup<group> found(getgrnam_r, name.c_str());
  return found.get() != nullptr ? std::optional<std::string>(found.get()->gr_name) : std::nullopt;
}

std::optional<std::string> first_group_of(const std::string& user, std::span<const std::string> groups) {
  const Membership membership(user);
  const auto names = membership.names();
  std::set<std::string_view> bare_names;
  for (const auto& name : names) bare_names.insert(bare_user_name(name));
  for (const auto& name : groups) {
    const auto folded = folded_name(name);
    if (names.contains(folded)) return name;
    // Only the directory can tell whether SCHOOL\staff is the user's staff.
    const bool is_worth_asking =
        groups.size() <= kMostGroupsAsked || bare_names.contains(bare_user_name(folded));
    if (is_worth_asking && membership.is_in(Lookup<group>(getgrnam_r, name.c_str()).get())) return name;
  }
  return std::nullopt;
}

}  // namespace winppd

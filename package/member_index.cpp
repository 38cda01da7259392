#include "package/member_index.hpp"

#include <algorithm>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

// "a.ppd" is compressed as "a.pp_", or by some tools as "a.ppd_".
std::vector<std::string> spellings_of(const std::string& name) {
  if (name.empty()) return {};
  return {name, name.substr(0, name.size() - 1) + '_', name + '_'};
}

struct Place {
  std::vector<std::string> folders{""};  ///< "", "a/", "a/b/"
  std::string name;
};

Place place_of(const std::string& path) {
  constexpr std::size_t kLongestFolder = 512;
  const auto plain = lower_case(std::filesystem::path(path).lexically_normal().native());
  Place place{.name = plain.substr(plain.rfind('/') + 1)};
  for (auto slash = plain.find('/'); slash < kLongestFolder; slash = plain.find('/', slash + 1))
    place.folders.push_back(plain.substr(0, slash + 1));
  return place;
}

}  // namespace

bool has_extension(std::string_view path, std::string_view extension) {
  const auto name = lower_case(path);
  return std::ranges::any_of(spellings_of(std::string(extension)),
                             [&](const std::string& ending) { return name.ends_with(ending); });
}

MemberIndex::MemberIndex(const std::vector<Member>& members) {
  for (std::size_t member = 0; member < members.size(); ++member) {
    const auto [folders, name] = place_of(members[member].path);
    const Nearest own{std::ssize(folders), member};
    for (const auto& folder : folders) {
      auto& known = nearest_.try_emplace(folder + name, own).first->second;
      if (own.depth < known.depth) known = own;
    }
  }
}

std::optional<std::size_t> MemberIndex::find(const std::string& path) const {
  auto [folders, name] = place_of(path);
  std::ranges::reverse(folders);
  for (const auto& folder : folders) {
    const Nearest* best = nullptr;
    for (const auto& spelling : spellings_of(name)) {
      const auto found = nearest_.find(folder + spelling);
      if (found != nearest_.end() && (best == nullptr || found->second.depth < best->depth))
        best = &found->second;
    }
    if (best != nullptr) return best->member;
  }
  return std::nullopt;
}

}  // namespace winppd

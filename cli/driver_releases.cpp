#include "cli/driver_releases.hpp"

#include <map>
#include <tuple>

#include "attrs/base/in_order.hpp"
#include "parity/compare_values.hpp"

namespace winppd::cli {
namespace {

using PpdPair = std::pair<PpdInput, PpdInput>;

struct Release {
  std::string root;
  std::vector<PpdInput> unpaired;
};

Release release_of(const PpdInput& root) {
  auto ppds = all_ppds({.inputs = {root}});
  if (ppds.size() == 1 && ppds.front().kind == PpdInput::Kind::Unusable) throw Error(ppds.front().problem);
  return {root.name, std::move(ppds)};
}

// However the file is packed.
std::string path_in(const Release& release, const PpdInput& ppd) {
  auto path = lower_case(without_prefix(without_prefix(ppd.name, release.root), "/"));
  for (const std::string_view ending : {".gz", ".ppd", ".pp_"}) {
    if (path.ends_with(ending)) path.erase(path.rfind(ending));
  }
  return path;
}

std::string file_name_in(const Release& release, const PpdInput& ppd) {
  const auto path = path_in(release, ppd);
  return path.substr(path.find_last_of("/\\:") + 1);
}

// Empty where it has none. An unreadable file is then reported as added or removed.
std::string model_name_in(const PpdInput& ppd, const ReadOptions& reading) {
  try {
    return lower_case(ppd.read(reading).fact("ModelName").value);
  } catch (const Error&) {
    return {};
  }
}

// Only a key that one PPD has on each side makes a pair.
template <typename KeyOf>
void pair_by(Release& before, Release& after, std::vector<PpdPair>& pairs, const KeyOf& key_of) {
  if (before.unpaired.empty() || after.unpaired.empty()) return;
  std::map<std::string, std::array<std::vector<PpdInput>, 2>> by_key;
  for (auto& ppd : std::exchange(before.unpaired, {})) by_key[key_of(before, ppd)][0].push_back(ppd);
  for (auto& ppd : std::exchange(after.unpaired, {})) by_key[key_of(after, ppd)][1].push_back(ppd);
  for (auto& [key, sides] : by_key) {
    if (!key.empty() && sides[0].size() == 1 && sides[1].size() == 1) {
      pairs.emplace_back(sides[0].front(), sides[1].front());
    } else {
      std::ranges::move(sides[0], std::back_inserter(before.unpaired));
      std::ranges::move(sides[1], std::back_inserter(after.unpaired));
    }
  }
}

struct PairResult {
  const PpdPair* pair;
  std::vector<Mismatch> mismatches;
  std::string error;
};

PairResult compare_pair(const PpdPair& pair, const ReadOptions& reading, const Secrets& secrets) {
  try {
    const Model a = pair.first.read(reading);
    const Model b = pair.second.read(reading);
    return {&pair, secrets.with(a).with(b).in(compare_ppds(a, b))};
  } catch (const std::runtime_error& error) {
    return {.pair = &pair, .error = error.what()};
  }
}

}  // namespace

ReleaseChanges compare_releases(const PpdArguments& two, const Secrets& secrets) {
  Release before = release_of(two.inputs.at(0));
  Release after = release_of(two.inputs.at(1));
  std::vector<PpdPair> pairs;
  pair_by(before, after, pairs, path_in);
  pair_by(before, after, pairs, file_name_in);
  pair_by(before, after, pairs,
          [&](const Release& /*release*/, const PpdInput& ppd) { return model_name_in(ppd, two.reading); });

  ReleaseChanges result;
  for (const auto& ppd : before.unpaired) result.removed.push_back(ppd.name);
  for (const auto& ppd : after.unpaired) result.added.push_back(ppd.name);
  std::map<std::tuple<Subject, std::optional<std::string>, std::optional<std::string>>, std::size_t> places;
  process_in_order(
      pairs, 0, [&](const PpdPair& pair) { return compare_pair(pair, two.reading, secrets); },
      [&](PairResult& compared) {
        const auto& [a, b] = *compared.pair;
        result.pairs.emplace_back(a.name, b.name);
        if (!compared.error.empty()) result.errors.push_back(compared.error);
        for (auto& mismatch : compared.mismatches) {
          const auto [place, is_new] =
              places.try_emplace({mismatch.subject, mismatch.a, mismatch.b}, result.changes.size());
          if (is_new) result.changes.push_back({std::move(mismatch)});
          result.changes[place->second].ppds.push_back(b.name);
        }
      });
  std::ranges::stable_sort(result.changes, std::greater(),
                           [](const auto& change) { return change.ppds.size(); });
  return result;
}

}  // namespace winppd::cli

#include "cli/output/fold.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "attrs/base/strings.hpp"

namespace winppd::cli {

std::vector<Diagnostic> folded(const std::vector<Diagnostic>& messages, Listing listing,
                               std::string_view how) {
  constexpr std::size_t kMostUnfolded = 3;
  if (listing == Listing::All) return messages;
  std::map<std::string_view, std::size_t> counts;
  for (const auto& message : messages) ++counts[message.code];
  std::vector<Diagnostic> shown;
  for (const auto& message : messages) {
    auto& count = counts[message.code];
    if (count > 0) shown.push_back(message);
    if (count > kMostUnfolded)
      shown.back().message +=
          fmt::format(" (and {} more of this kind; {} lists them)", std::exchange(count, 0) - 1, how);
  }
  return shown;
}

void WarningTally::add(const std::vector<Diagnostic>& of_one_file) {
  std::set<std::string_view> seen;
  for (const auto& warning : of_one_file) {
    auto kind = std::ranges::find(kinds_, warning.code, [](const Kind& own) { return own.example.code; });
    if (kind == kinds_.end()) kind = kinds_.insert(kind, {warning});
    ++kind->count;
    if (seen.insert(warning.code).second) ++kind->files;
  }
}

std::vector<Diagnostic> WarningTally::summary() const {
  std::vector<Diagnostic> lines;
  for (const auto& [example, count, files] : kinds_) {
    lines.push_back(example);
    if (count > 1)
      lines.back().message += fmt::format(" (and {} more of this kind, in {}; --all lists them)", count - 1,
                                          counted(files, "PPD"));
  }
  return lines;
}

}  // namespace winppd::cli

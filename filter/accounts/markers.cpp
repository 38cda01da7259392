#include "filter/accounts/markers.hpp"

#include <fmt/core.h>

#include <cstring>
#include <set>
#include <utility>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

// In place of "*Default", which HP's filter would find even in a comment.
constexpr std::string_view kKeptDefault = "*% winppd-marker ";

// Calls `take(line, line_end)` for each.
template <typename Take>
void for_each_line(std::string_view ppd, const Take& take) {
  while (!ppd.empty()) {
    const auto length = static_cast<std::size_t>(
        std::ranges::find_if(ppd, [](char c) { return c == '\n' || c == '\r'; }) - ppd.begin());
    const auto end = line_end_at(ppd, length);
    take(ppd.substr(0, length), end);
    ppd.remove_prefix(length + end.size());
  }
}

// Most PPDs have none, and each job asks.
bool may_have_markers(std::string_view ppd) {
  const auto has = [&](std::string_view part) {
    return memmem(ppd.data(), ppd.size(), part.data(), part.size()) != nullptr;
  };
  return has(kKeptDefault) || has(kMarkerDigits) || has(": winppd");
}

std::string_view feature_of_default(std::string_view line) {
  return line.starts_with("*Default") && contains(line, ":")
             ? trim(without_prefix(line.substr(0, line.find(':')), "*Default"))
             : "";
}

// A driver's update keeps the default and drops the comment. Without that, a short marker could be a real
// code.
bool is_marker_default(std::string_view line, std::string_view line_before) {
  if (feature_of_default(line).empty()) return false;
  const auto value = trim(line.substr(line.find(':') + 1));
  const auto digits = without_prefix(value, "Custom.");
  return value == kMarkerOption || (digits != value && !digits.empty() && kMarkerDigits.starts_with(digits) &&
                                    (digits == kMarkerDigits || line_before.starts_with(kKeptDefault)));
}

}  // namespace

std::string with_markers(std::string_view ppd, const std::vector<Marker>& markers) {
  if (markers.empty()) return std::string(ppd);
  std::string text;
  std::set<std::string_view> opened;
  for_each_line(ppd, [&](std::string_view line, std::string_view end) {
    const auto own_end = end.empty() ? "\n" : end;
    for (const auto& [feature, default_value, added_option] : markers) {
      if (feature_of_default(line) == feature) {
        text += fmt::format("{}{}{}*Default{}: {}{}", kKeptDefault, without_prefix(line, "*Default"), own_end,
                            feature, default_value, end);
        return;
      }
      if (contains(first_word(line), "OpenUI") && contains(line, '*' + feature)) opened.insert(feature);
      if (!added_option.empty() && first_word(line) == '*' + feature && opened.erase(feature) > 0)
        text.append(added_option).append(own_end);
    }
    text.append(line).append(end);
  });
  return text;
}

std::string without_markers(std::string_view ppd) {
  if (!may_have_markers(ppd)) return std::string(ppd);
  std::string text;
  std::string_view before;
  for_each_line(ppd, [&](std::string_view line, std::string_view end) {
    const auto last = std::exchange(before, line);
    auto rest = line;
    take_word(rest);
    if (line.starts_with(kKeptDefault) || (rest.starts_with(" winppd/") && contains(rest, "winppd-option")))
      return;
    if (!is_marker_default(line, last)) {
      text += line;
    } else if (last.starts_with(kKeptDefault)) {
      text.append("*Default").append(last.substr(kKeptDefault.size()));
    } else {
      text += fmt::format("*Default{}: None", feature_of_default(line));
    }
    text += end;
  });
  return text;
}

std::vector<std::string> marked_features(std::string_view ppd) {
  std::vector<std::string> features;
  std::string_view before;
  for_each_line(may_have_markers(ppd) ? ppd : "", [&](std::string_view line, std::string_view /*end*/) {
    if (is_marker_default(line, std::exchange(before, line)) &&
        std::ranges::count(features, feature_of_default(line)) == 0)
      features.emplace_back(feature_of_default(line));
  });
  return features;
}

}  // namespace winppd

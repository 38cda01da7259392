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

// Each job asks, and this is several times as fast as find().
std::size_t find_default(std::string_view ppd, std::size_t from) {
  constexpr std::string_view kDefault = "*Default";
  if (from >= ppd.size()) return ppd.size();
  const void* found = memmem(ppd.data() + from, ppd.size() - from, kDefault.data(), kDefault.size());
  return found != nullptr ? static_cast<std::size_t>(static_cast<const char*>(found) - ppd.data())
                          : ppd.size();
}

std::string_view last_line_of(std::string_view text) {
  text = trim_right(text);
  return text.substr(text.find_last_of("\r\n") + 1);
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
  if (!contains(ppd, "winppd") && !contains(ppd, kMarkerDigits)) return std::string(ppd);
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

void for_each_default(std::string_view ppd,
                      const std::function<void(std::string_view, std::string_view)>& take) {
  for (auto at = find_default(ppd, 0); at < ppd.size(); at = find_default(ppd, at + 1)) {
    if (at > 0 && ppd[at - 1] != '\n' && ppd[at - 1] != '\r') continue;
    const auto line = ppd.substr(at, ppd.find_first_of("\r\n", at) - at);
    if (const auto feature = feature_of_default(line); !feature.empty()) take(feature, line);
  }
}

std::vector<std::string> marked_features(std::string_view ppd) {
  std::vector<std::string> features;
  for_each_default(ppd, [&](std::string_view feature, std::string_view line) {
    if (is_marker_default(line, last_line_of({ppd.data(), line.data()})) &&
        std::ranges::count(features, feature) == 0)
      features.emplace_back(feature);
  });
  return features;
}

}  // namespace winppd

#include "queue/change/ppd_history.hpp"

#include <vector>

#include "attrs/base/strings.hpp"
#include "queue/change/own_lines.hpp"

namespace winppd {
namespace {

std::string_view key_of_line(std::string_view line) { return line.substr(0, line.find(':')); }

struct PpdLine {
  std::string_view text, end;

  bool operator==(const PpdLine& other) const {
    return text == other.text ||
           (text.starts_with("*Default") && key_of_line(text) == key_of_line(other.text));
  }
};
using PpdLines = std::vector<PpdLine>;

PpdLines split_ppd(std::string_view ppd) {
  PpdLines lines;
  while (!ppd.empty()) {
    const auto length = static_cast<std::size_t>(
        std::ranges::find_if(ppd, [](char c) { return c == '\n' || c == '\r'; }) - ppd.begin());
    lines.push_back({ppd.substr(0, length), line_end_at(ppd, length)});
    ppd.remove_prefix(length + lines.back().end.size());
  }
  return lines;
}

// cupsdUpdatePrinterPPD() makes a line of each word of a "PPD:" message, and puts them behind the first line.
PpdLines lines_that_count(std::string_view ppd) {
  auto lines = split_ppd(ppd);
  const auto is_stray = [](const PpdLine& line) {
    return !line.text.starts_with("*cups") &&
           (line.text.ends_with(": true") || line.text.ends_with(": false"));
  };
  const auto is_at_top = [&](const PpdLine& line) { return is_stray(line) || contains(line.text, "winppd"); };
  const auto end = std::find_if_not(lines.begin() + (lines.empty() ? 0 : 1), lines.end(), is_at_top);
  lines.erase(std::remove_if(lines.begin(), end, is_stray), end);
  while (!lines.empty() && trim(lines.back().text).empty()) lines.pop_back();
  return lines;
}

// The lines [from, to) of one text became [new_from, new_to) of the other.
struct Hunk {
  std::size_t from, to, new_from, new_to;
};

// After each difference, it goes on at the nearest two lines that agree again.
std::vector<Hunk> hunks_between(const PpdLines& a, const PpdLines& b) {
  constexpr std::size_t kFarthest = 1000;
  const auto agree = [&](std::size_t i, std::size_t j) {
    return i < a.size() && j < b.size() ? a[i] == b[j] : i >= a.size() && j >= b.size();
  };
  const auto hunk_at = [&](std::size_t i, std::size_t j) {
    for (std::size_t distance = 1; distance < kFarthest; ++distance) {
      for (std::size_t skipped = 0; skipped <= distance; ++skipped) {
        const Hunk hunk{i, i + skipped, j, j + distance - skipped};
        if (hunk.to <= a.size() && hunk.new_to <= b.size() && agree(hunk.to, hunk.new_to) &&
            agree(hunk.to + 1, hunk.new_to + 1))
          return hunk;
      }
    }
    return Hunk{i, a.size(), j, b.size()};
  };
  std::vector<Hunk> hunks;
  for (std::size_t i = 0, j = 0; i < a.size() || j < b.size(); ++i, ++j) {
    if (agree(i, j)) continue;
    hunks.push_back(hunk_at(i, j));
    i = hunks.back().to;
    j = hunks.back().new_to;
  }
  return hunks;
}

// For each line of `written`, the line of `base` that it is or that it replaced. npos for one that is new.
std::vector<std::size_t> origins_in(const PpdLines& base, const PpdLines& written) {
  std::vector<std::size_t> origins;
  std::size_t next = 0;
  for (const auto& hunk : hunks_between(base, written)) {
    while (origins.size() < hunk.new_from) origins.push_back(next++);
    while (origins.size() < hunk.new_to) {
      const auto key = key_of_line(written[origins.size()].text);
      auto same = hunk.from;
      while (same < hunk.to && key_of_line(base[same].text) != key) ++same;
      origins.push_back(same < hunk.to ? same : npos);
    }
    next = hunk.to;
  }
  while (origins.size() < written.size()) origins.push_back(next++);
  return origins;
}

}  // namespace

bool is_same_ppd(std::string_view a, std::string_view b) {
  return a == b || std::ranges::equal(lines_that_count(without_stamp(a)), lines_that_count(without_stamp(b)),
                                      {}, &PpdLine::text, &PpdLine::text);
}

OptionValues default_lines(std::string_view ppd) {
  OptionValues defaults;
  for_each_default(ppd, [&](std::string_view feature, std::string_view line) {
    defaults[std::string(feature)] = trim(line.substr(line.find(':') + 1));
  });
  return defaults;
}

std::string with_default_lines(std::string_view ppd, const OptionValues& defaults) {
  std::string text;
  const char* copied = ppd.data();
  for_each_default(ppd, [&](std::string_view feature, std::string_view line) {
    const auto value = defaults.find(std::string(feature));
    if (value == defaults.end() || value->second == trim(line.substr(line.find(':') + 1))) return;
    text.append(copied, line.data()).append("*Default").append(feature).append(": ").append(value->second);
    copied = line.data() + line.size();
  });
  return text.append(copied, ppd.data() + ppd.size());
}

bool stems_from(std::string_view live, std::string_view written) {
  constexpr std::size_t kMostEditedLines = 200;
  if (has_stamp(live) != has_stamp(written)) return false;
  const auto before = lines_that_count(written);
  const auto now = lines_that_count(live);
  std::size_t edited = 0;
  for (const auto& hunk : hunks_between(before, now)) {
    edited += (hunk.to - hunk.from) + (hunk.new_to - hunk.new_from);
    // With no stamp, a change to any line that is there may be a new driver's.
    if (!has_stamp(written) && hunk.to > hunk.from) return false;
  }
  return edited <= kMostEditedLines;
}

std::string with_edits(std::string_view base, std::string_view written, std::string_view live) {
  const auto before = lines_that_count(written);
  const auto now = lines_that_count(live);
  const auto edits = hunks_between(before, now);
  if (edits.empty()) return std::string(base);
  const auto lines = split_ppd(base);
  const auto origins = origins_in(lines, before);
  const std::string end(lines.front().end);
  std::vector<bool> is_dropped(lines.size());
  std::vector<std::string> added_after(lines.size());
  for (const auto& edit : edits) {
    std::size_t place = 0;
    for (std::size_t i = 0; i < edit.to; ++i) {
      if (origins[i] >= lines.size()) continue;
      place = origins[i];
      if (i >= edit.from) is_dropped[place] = true;
    }
    for (auto j = edit.new_from; j < edit.new_to; ++j) added_after[place].append(now[j].text).append(end);
  }
  std::string text;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (!is_dropped[i])
      text.append(lines[i].text).append(lines[i].end.empty() && !added_after[i].empty() ? end : lines[i].end);
    text += added_after[i];
  }
  return text;
}

}  // namespace winppd

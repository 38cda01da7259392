#include "queue/change/own_lines.hpp"

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

// Queues store these lines, and debian/winppd.prerm knows the first: they may never change. Its option is no
// URI scheme, or cupsd would attach the monitor by itself.
constexpr std::string_view kMonitorLine = R"(*cupsPortMonitor winppd/Windows attributes: "winppd-filter")";
constexpr std::string_view kStamp = "*% Changed by winppd fix. To take that back, run winppd fix --undo.";

// Where the line end before that line starts.
std::size_t find_line(std::string_view ppd, std::string_view line) {
  for (auto at = ppd.find(line, 1); at != npos; at = ppd.find(line, at + 1)) {
    if (ppd.substr(0, at).ends_with("\r\n")) return at - 2;
    if (ppd[at - 1] == '\n' || ppd[at - 1] == '\r') return at - 1;
  }
  return npos;
}

// As the second line it is outside every block and quote, however the file ends.
std::string with_line(std::string ppd, std::string_view line) {
  if (find_line(ppd, line) != npos) return ppd;
  const auto end = std::min(ppd.find_first_of("\r\n"), ppd.size());
  return ppd.insert(end, std::string(end < ppd.size() ? line_end_at(ppd, end) : "\n").append(line));
}

std::string without_line(std::string ppd, std::string_view line) {
  for (auto at = find_line(ppd, line); at != npos; at = find_line(ppd, line))
    ppd.erase(at, line_end_at(ppd, at).size() + line.size());
  return ppd;
}

}  // namespace

bool has_monitor_line(std::string_view ppd) { return find_line(ppd, kMonitorLine) != npos; }

std::string with_monitor_line(std::string_view ppd) { return with_line(std::string(ppd), kMonitorLine); }

std::string with_filter_lines(std::string_view ppd, const TemplateNeeds& needs) {
  auto text = with_markers(ppd, needs.markers);
  // At the end, since a job's comments give the numbers of the lines before, and must stay as they are.
  const auto end = text.find_last_not_of("\r\n\x1a") + 1;
  const std::string line_end(line_end_at(text, std::min(text.find_first_of("\r\n"), text.size())));
  if (!needs.offers.empty()) text.insert(end, line_end + join(needs.offers, line_end));
  return with_line(std::move(text), kMonitorLine);
}

std::string without_filter_lines(std::string_view ppd) {
  auto text = without_line(without_markers(ppd), kMonitorLine);
  for (const auto offer : {kOffersAccount, kOffersPin}) {
    if (const auto at = text.find(offer); at != npos)
      text = without_line(text, text.substr(at, text.find_first_of("\r\n\x1a", at) - at));
  }
  return text;
}

bool has_stamp(std::string_view ppd) { return find_line(ppd, kStamp) != npos; }

std::string with_stamp(std::string_view ppd) { return with_line(std::string(ppd), kStamp); }

std::string without_stamp(std::string_view ppd) { return without_line(std::string(ppd), kStamp); }

}  // namespace winppd

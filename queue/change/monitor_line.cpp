#include "queue/change/monitor_line.hpp"

#include "attrs/base/strings.hpp"
#include "filter/accounts/markers.hpp"

namespace winppd {
namespace {

// Enabled queues store this line, and debian/winppd.prerm knows it: it may never change. Its option is no
// URI scheme, or cupsd would attach the monitor by itself.
constexpr std::string_view kLine = R"(*cupsPortMonitor winppd/Windows attributes: "winppd-filter")";

// Where the line end before our line starts.
std::size_t find_line(std::string_view ppd) {
  for (auto at = ppd.find(kLine, 1); at != npos; at = ppd.find(kLine, at + 1)) {
    if (ppd.substr(0, at).ends_with("\r\n")) return at - 2;
    if (ppd[at - 1] == '\n' || ppd[at - 1] == '\r') return at - 1;
  }
  return npos;
}

}  // namespace

bool has_monitor_line(std::string_view ppd) { return find_line(ppd) != npos; }

std::string with_monitor_line(std::string_view ppd) {
  if (has_monitor_line(ppd)) return std::string(ppd);
  // As the second line it is outside every block and quote, however the file ends.
  const auto end = std::min(ppd.find_first_of("\r\n"), ppd.size());
  return std::string(ppd).insert(end,
                                 std::string(end < ppd.size() ? line_end_at(ppd, end) : "\n").append(kLine));
}

std::string without_filter_lines(std::string_view ppd) {
  auto restored = without_markers(ppd);
  for (auto at = find_line(restored); at != npos; at = find_line(restored))
    restored.erase(at, line_end_at(restored, at).size() + kLine.size());
  return restored;
}

}  // namespace winppd

#include "filter/withholding.hpp"

#include <cups/sidechannel.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>

#include "filter/backend_duties.hpp"
#include "filter/spool.hpp"

namespace winppd {
namespace {

// cupsd gives all the filters of one attempt the same side channel, and a restart gets a new one. So a flag
// on it, which means nothing for a socket, reaches exactly the files that are still to come.
constexpr int kWithheldFlag = O_APPEND;

}  // namespace

void require_all_files_printable(const Job& job, QueueTemplate& queue_template) {
  if (job.has_side_channel && (fcntl(CUPS_SC_FD, F_GETFL) & kWithheldFlag) != 0)
    throw Withheld("an earlier file of the job was withheld");
  if (!queue_template.has_lines() && !queue_template.has_options()) return;
  const auto files = spool_files(job);
  if (files.size() < 2) return;
  const bool is_raw = job.is_raw() || attribute_of(job, "document-format") == "application/vnd.cups-raw";
  for (const auto& file : files) {
    const auto kind = kind_of_file(file);
    const bool is_sent_raw = is_raw && kind != FileKind::Banner;
    if (is_sent_raw && kind != FileKind::PostScript) continue;
    if (kind != FileKind::FromWindows) queue_template.lines();
    queue_template.option_values();
    if (is_sent_raw && queue_template.has_options())
      throw Withheld("the template's options have no place in a raw job; print it again without -o raw");
  }
}

int withhold(const Job& job, int input, const Withheld& why, const Log& log) {
  const int flags = job.has_side_channel ? fcntl(CUPS_SC_FD, F_GETFL) : 0;
  const auto message = fmt::format("not printed: {}. Then run `lp -i {} -H restart`", why.what(), job.id);
  (flags & kWithheldFlag) == 0 ? log.error(message) : log.debug(message);
  if (job.has_side_channel) fcntl(CUPS_SC_FD, F_SETFL, flags | kWithheldFlag);
  wait_until_log_is_read(job);
  // Left unread, the job would fail the filters before ours.
  std::array<char, 65536> block;
  while (job.files.empty() && read(input, block.data(), block.size()) > 0) continue;
  return 1;
}

}  // namespace winppd

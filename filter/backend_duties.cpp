#include "filter/backend_duties.hpp"

#include <cups/sidechannel.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>

#include "attrs/base/file.hpp"
#include "attrs/base/strings.hpp"
#include "filter/processes.hpp"

namespace winppd {
namespace {

bool is_null_device(int descriptor) {
  struct stat actual {};
  struct stat null {};
  return fstat(descriptor, &actual) == 0 && stat("/dev/null", &null) == 0 && S_ISCHR(actual.st_mode) &&
         actual.st_rdev == null.st_rdev;
}

// Printer languages and plain text go on where the last copy ended. What is unknown is not risked.
bool can_be_joined(std::string_view start) {
  if (contains(start, "%PDF-")) return false;
  if (starts_with_one_of(start, {"%!", "\x1b", "\x04", "@PJL"})) return true;
  const bool is_text = std::ranges::none_of(start, [](char c) { return is_control(c) && !is_space(c); });
  const bool is_netpbm = start.size() > 2 && start[0] == 'P' && is_digit(start[1]) && is_space(start[2]);
  return is_text && !is_netpbm && !start.starts_with('<');
}

// Answers false once the backend has exited.
bool wait_for_answer(const Job& job) {
  constexpr int kLongestPauseMilliseconds = 1'000;
  pollfd channel{CUPS_SC_FD, POLLIN, 0};
  for (int pause = 100; poll(&channel, 1, pause) <= 0;
       pause = std::min(pause * 2, kLongestPauseMilliseconds)) {
    if (!backend_may_be_running(job)) break;
  }
  std::array<char, 64> answer;
  return recv(CUPS_SC_FD, answer.data(), answer.size(), MSG_DONTWAIT) > 0;
}

// Answers false if the reader has gone and left bytes behind.
bool wait_until_drained(int pipe) {
  constexpr int kLongestPauseMilliseconds = 200;
  pollfd reader{pipe, 0, 0};
  int unread = 0;
  for (int pause = 1; ioctl(pipe, FIONREAD, &unread) == 0 && unread > 0;) {
    if (reader.revents != 0) return false;
    poll(&reader, 1, pause);
    pause = std::min(pause * 2, kLongestPauseMilliseconds);
  }
  return true;
}

}  // namespace

void wait_until_log_is_read(const Job& job) {
  if (job.has_side_channel) wait_until_drained(STDERR_FILENO);
}

void end_output(int output) {
  const File null(open("/dev/null", O_WRONLY | O_CLOEXEC));
  if (null.get() < 0 || dup2(null.get(), output) < 0) throw_errno("cannot end the job");
}

void require_way_to_backend(const Job& job, int output) {
  if (job.files.size() < 2 || job.device_uri.empty() || job.device_uri.starts_with("file:") ||
      !is_null_device(output))
    return;
  throw std::runtime_error(
      fmt::format("on a raw queue to another server, CUPS cannot pass a job of several files through a port "
                  "monitor; run `winppd disable {}`, then `lp -i {} -H restart`",
                  job.queue, job.id));
}

int rounds_to_send(const Job& job, int file) {
  if (job.copies == 1 || is_stream_backend(job.device_uri)) return job.copies;
  // For these types the IPP backend's main() asks the printer for the copies, whatever the file holds.
  const auto& type = job.final_content_type.empty() ? job.content_type : job.final_content_type;
  if (starts_with_one_of(lower_case(type), {"application/pdf", "application/vnd.cups-pdf", "image/"}))
    return 1;
  std::string start(4096, '\0');
  const ssize_t count = pread(file, start.data(), start.size(), 0);
  start.resize(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  return can_be_joined(start) ? job.copies : 1;
}

void count_once_taken(const Job& job, int output, int sent, const Log& log) {
  if (job.has_side_channel) {
    if (!wait_until_drained(output)) return;
    if (job.device_uri.starts_with("socket:")) {
      // The socket backend's main() reads a little before it connects, but backendRunLoop() answers only
      // then.
      cupsSideChannelWrite(CUPS_SC_CMD_DRAIN_OUTPUT, CUPS_SC_STATUS_NONE, nullptr, 0, 1);
      end_output(output);
      if (!wait_for_answer(job)) return;
    } else if (job.is_raw()) {
      // Only a raw job is sure to have no further file, for which the backend would be waiting.
      end_output(output);
      while (wait_for_answer(job)) continue;
      return log.count_total(sent);
    }
  }
  for (int copy = 0; copy < sent; ++copy) log.count_pages(1);
}

}  // namespace winppd

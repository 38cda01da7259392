#include "filter/stream/transport.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/sendfile.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>

#include "attrs/base/file.hpp"

namespace winppd {
namespace {

constexpr std::size_t kKernelBlock = std::size_t{1} << 20U;

// With the usual 64 KiB, a large job spends most of its time waking the processes on either side. A
// descriptor that is no pipe, or a refusal, changes nothing.
void widen_pipe(int descriptor) {
  constexpr int kWidePipe = 256 << 10;
  if (fcntl(descriptor, F_GETPIPE_SZ) < kWidePipe) fcntl(descriptor, F_SETPIPE_SZ, kWidePipe);
}

// Answers whether `move` reached the end of the input.
template <typename Move, typename Note>
bool move_in_kernel(const Move& move, const Note& note_moved) {
  for (;;) {
    const ssize_t count = move();
    if (count == 0) return true;
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) note_moved(static_cast<std::size_t>(count));
  }
}

}  // namespace

void Transport::forward_rest() {
  std::array<char, 65536> block;
  while (const std::size_t count = read(block)) write({block.data(), count});
}

std::size_t DescriptorTransport::note_moved(std::size_t count) {
  constexpr std::size_t kLargeJob = std::size_t{1}
                                    << 20U;  // Pipe memory is rationed, so small jobs take no more of it.
  if (moved_ < kLargeJob && moved_ + count >= kLargeJob) {
    widen_pipe(input_);
    widen_pipe(output_);
  }
  moved_ += count;
  return count;
}

void DescriptorTransport::wait_for(int descriptor, short event) const {
  constexpr int kCancelCheckMilliseconds = 100;
  pollfd watched{descriptor, event, 0};
  do {
    if (is_cancelled_ && is_cancelled_()) throw Cancelled();
  } while (descriptor >= 0 && poll(&watched, 1, is_cancelled_ ? kCancelCheckMilliseconds : -1) == 0);
}

std::size_t DescriptorTransport::read(std::span<char> buffer) {
  for (bool wait = static_cast<bool>(is_cancelled_);; wait = true) {
    if (wait) wait_for(input_, POLLIN);
    const ssize_t count = ::read(input_, buffer.data(), buffer.size());
    if (count >= 0) return note_moved(static_cast<std::size_t>(count));
    if (errno != EINTR && errno != EAGAIN) throw_errno("cannot read the job");
  }
}

void DescriptorTransport::write(std::string_view bytes) {
  // A write of more than PIPE_BUF can block even after poll, and would miss a cancellation.
  const std::size_t most = is_cancelled_ ? PIPE_BUF : bytes.size();
  for (bool wait = false; !bytes.empty();) {
    if (wait || is_cancelled_) wait_for(output_, POLLOUT);
    const ssize_t count = ::write(output_, bytes.data(), std::min(most, bytes.size()));
    wait = count < 0;
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno != EINTR && errno != EAGAIN) {
      throw_errno("cannot write the job");
    }
  }
}

void DescriptorTransport::forward_rest() {
  // A failed call moves nothing. So the plain copy can take over, and names the side at fault.
  if (!is_cancelled_) {
    const auto by_splice = [this] { return splice(input_, nullptr, output_, nullptr, kKernelBlock, 0); };
    const auto by_sendfile = [this] { return sendfile(output_, input_, nullptr, kKernelBlock); };
    const auto note = [this](std::size_t count) { note_moved(count); };
    if (move_in_kernel(by_splice, note) || move_in_kernel(by_sendfile, note)) return;
  }
  Transport::forward_rest();
}

}  // namespace winppd

// A cursor over a job that is being forwarded. What it shows never depends on how the reads were split.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "filter/stream/transport.hpp"

namespace winppd {

class JobStream {
 public:
  using Offset = std::uint64_t;
  static constexpr std::size_t kHeldAtMost = std::size_t{256} << 10U;

  explicit JobStream(Transport& transport) : transport_(transport) {}

  [[nodiscard]] Offset position() const { return position_; }

  /// The line at the cursor without its end, cut at `limit` bytes. Valid until the next call.
  std::string_view line(std::size_t limit = 256);
  bool at_end() { return !has(1); }
  /// The next `count` bytes, or all that are left. It waits for them, so a live job must not use it.
  std::string_view peek(std::size_t count) {
    has(count);
    return unread().substr(0, count);
  }

  void skip(std::uint64_t count);
  /// Answers false if the job ends before the line does.
  bool skip_line();
  /// From the start of a line, moves to the next one that starts with '%'. Answers false if there is none.
  bool skip_to_comment();

  /// Moves to the next `bytes`. Answers false, at the end, if there are none.
  bool skip_to(std::string_view bytes);

  /// Keeps back what follows, so that insert() can reach it. `on_full` runs once if that grows too large.
  /// What is held already stays so.
  void hold(std::function<void()> on_full);
  void release() { on_full_ = nullptr; }
  /// `offset` is the cursor, or lies in what is held. Offsets ascend from call to call.
  void insert(Offset offset, std::string_view text);
  /// Forwards everything that is left.
  void finish();

 private:
  [[nodiscard]] std::string_view unread() const {
    return std::string_view(buffer_).substr(index_of(position_));
  }
  [[nodiscard]] std::size_t index_of(Offset in_buffer) const {
    return static_cast<std::size_t>(in_buffer - buffer_start_);
  }
  bool has(std::size_t count);
  void advance(std::size_t count);
  void write_up_to(Offset offset);
  void flush();

  Transport& transport_;
  std::string buffer_;
  std::string output_;  ///< Gathered until the next read, since each write wakes the backend.
  Offset buffer_start_ = 0;
  Offset written_ = 0;
  Offset position_ = 0;
  Offset held_from_ = 0;
  std::function<void()> on_full_;
  bool ended_ = false;
};

}  // namespace winppd

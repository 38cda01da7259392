#include "filter/stream/job_stream.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace winppd {
namespace {

std::size_t line_length(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::find_if(text, [](char c) { return c == '\n' || c == '\r'; }) -
                                  text.begin());
}

}  // namespace

bool JobStream::has(std::size_t count) {
  while (unread().size() < count && !ended_) {
    if (!on_full_) write_up_to(position_);
    flush();
    buffer_.erase(0, index_of(written_));
    buffer_start_ = written_;
    std::array<char, 65536> block;
    const std::size_t received = transport_.read(block);
    buffer_.append(block.data(), received);
    ended_ = received == 0;
  }
  return unread().size() >= count;
}

std::string_view JobStream::line(std::size_t limit) {
  // Never waits for more than this line: a query job sends no more until the printer answers.
  std::size_t length = 0;
  do {
    length += line_length(unread().substr(length, limit - length));
  } while (length < limit && length == unread().size() && has(length + 1));
  return unread().substr(0, length);
}

void JobStream::advance(std::size_t count) {
  position_ += count;
  if (on_full_ && position_ - held_from_ > kHeldAtMost) std::exchange(on_full_, nullptr)();
}

void JobStream::skip(std::uint64_t count) {
  while (count > 0 && has(1)) {
    const auto step = static_cast<std::size_t>(std::min<std::uint64_t>(count, unread().size()));
    advance(step);
    count -= step;
  }
}

bool JobStream::skip_line() {
  while (has(1)) {
    advance(line_length(unread()));
    if (unread().empty()) continue;
    advance(unread().starts_with('\r') && has(2) && unread().starts_with("\r\n") ? 2 : 1);
    return true;
  }
  return false;
}

bool JobStream::skip_to_comment() {
  const auto ends_line = [](char c) { return c == '\n' || c == '\r'; };
  for (bool at_line_start = true; has(1);) {
    const auto text = unread();
    auto at = text.find('%');
    while (at != std::string_view::npos && !(at == 0 ? at_line_start : ends_line(text[at - 1])))
      at = text.find('%', at + 1);
    at_line_start = ends_line(text.back());
    advance(std::min(at, text.size()));
    if (at != std::string_view::npos) return true;
  }
  return false;
}

bool JobStream::skip_to(std::string_view bytes) {
  while (has(bytes.size())) {
    const auto at = unread().find(bytes);
    advance(std::min(at, unread().size() - bytes.size() + 1));
    if (at != std::string_view::npos) return true;
  }
  advance(unread().size());
  return false;
}

void JobStream::hold(std::function<void()> on_full) {
  if (!on_full_) write_up_to(position_);
  held_from_ = position_;
  on_full_ = std::move(on_full);
}

void JobStream::write_up_to(Offset offset) {
  if (offset > written_ && transport_.forwards())
    output_.append(buffer_, index_of(written_), index_of(offset) - index_of(written_));
  written_ = std::max(written_, offset);
}

void JobStream::flush() {
  if (!output_.empty()) transport_.write(output_);
  output_.clear();
}

void JobStream::insert(Offset offset, std::string_view text) {
  write_up_to(offset);
  output_ += text;
}

void JobStream::finish() {
  write_up_to(buffer_start_ + buffer_.size());
  flush();
  if (!ended_) transport_.forward_rest();
}

}  // namespace winppd

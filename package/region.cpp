#include "package/region.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

namespace winppd {

Region Region::of_file(const std::filesystem::path& path) {
  auto file = std::make_shared<const File>(File::open(path));
  const std::int64_t size = std::max<std::int64_t>(lseek(file->get(), 0, SEEK_END), 0);
  return {std::move(file), 0, size};
}

Region Region::of_bytes(std::string_view bytes) {
  return {std::make_shared<const File>(File::in_memory(bytes)), 0, std::ssize(bytes)};
}

std::int64_t Region::read(std::int64_t offset, std::span<char> buffer) const {
  const auto count = std::clamp<std::int64_t>(size_ - offset, 0, std::ssize(buffer));
  return pread(file_->get(), buffer.data(), static_cast<std::size_t>(count), start_ + offset);
}

std::string Region::head(std::size_t count) const {
  std::string bytes(std::min(count, static_cast<std::size_t>(size_)), '\0');
  if (read(0, bytes) != std::ssize(bytes)) throw_errno("cannot read");
  return bytes;
}

void Store::append(std::string_view bytes) {
  write_all(file_->get(), bytes);
  end_ += std::ssize(bytes);
}

Region Store::finish() {
  const std::int64_t start = std::exchange(start_, end_);
  return {file_, start, end_ - start};
}

void Store::discard() { release(finish()); }

void Store::release(const Region& region) const {
  // Should this fail, the memory is only freed later.
  static_cast<void>(
      fallocate(file_->get(), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, region.start_, region.size_));
}

}  // namespace winppd

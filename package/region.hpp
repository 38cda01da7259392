// Bytes that can be read at any place: a file on disk, or a member that has been unpacked into memory.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>

#include "attrs/base/file.hpp"

namespace winppd {

/// Failures throw std::system_error.
class Region {
 public:
  static Region of_file(const std::filesystem::path& path);
  static Region of_bytes(std::string_view bytes);

  [[nodiscard]] std::int64_t size() const { return size_; }
  /// The rest, from this offset.
  [[nodiscard]] Region from(std::int64_t offset) const { return {file_, start_ + offset, size_ - offset}; }
  /// Answers how many bytes it read, or -1.
  [[nodiscard]] std::int64_t read(std::int64_t offset, std::span<char> buffer) const;
  /// At most this many bytes from its start.
  [[nodiscard]] std::string head(std::size_t count) const;

 private:
  friend class Store;
  Region(std::shared_ptr<const File> file, std::int64_t start, std::int64_t size)
      : file_(std::move(file)), start_(start), size_(size) {}

  std::shared_ptr<const File> file_;
  std::int64_t start_, size_;
};

/// Holds unpacked members one after another, in one anonymous file.
class Store {
 public:
  void append(std::string_view bytes);
  /// What was appended since the last call of either.
  Region finish();
  void discard();
  /// Frees a region that finish() gave.
  void release(const Region& region) const;

 private:
  std::shared_ptr<const File> file_ = std::make_shared<const File>(File::in_memory());
  std::int64_t start_ = 0, end_ = 0;
};

}  // namespace winppd

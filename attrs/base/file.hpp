// File descriptors and whole-file reads. Failures throw std::system_error.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

namespace winppd {

class File {
 public:
  explicit File(int descriptor = -1) : descriptor_(descriptor) {}
  File(File&& other) noexcept : descriptor_(other.release()) {}
  File& operator=(File&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~File();

  static File open(const std::filesystem::path& path);
  /// An anonymous file that holds `bytes`, positioned at its start.
  static File in_memory(std::string_view bytes = {});

  [[nodiscard]] int get() const { return descriptor_; }
  int release() { return std::exchange(descriptor_, -1); }
  void rewind() const;

 private:
  int descriptor_;
};

[[noreturn]] void throw_errno(const std::string& what);

/// Reads to the end, but stops once it has more than `limit` bytes.
std::string read_up_to(int descriptor, std::size_t limit);
void write_all(int descriptor, std::string_view bytes);

/// A file, or standard input for "-". Throws Error.
File open_input(const std::string& name);

}  // namespace winppd

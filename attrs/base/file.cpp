#include "attrs/base/file.hpp"

#include "winppd/reading.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>

namespace winppd {

File::~File() {
  if (descriptor_ >= 0) close(descriptor_);
}

File File::open(const std::filesystem::path& path) {
  File file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  if (file.get() < 0) throw_errno("cannot open");
  return file;
}

File File::in_memory(std::string_view bytes) {
  File file(memfd_create("winppd", MFD_CLOEXEC));
  if (file.get() < 0) throw_errno("cannot create a file in memory");
  write_all(file.get(), bytes);
  file.rewind();
  return file;
}

void File::rewind() const {
  if (lseek(descriptor_, 0, SEEK_SET) < 0) throw_errno("cannot rewind");
}

void throw_errno(const std::string& what) { throw std::system_error(errno, std::generic_category(), what); }

std::string read_up_to(int descriptor, std::size_t limit) {
  std::string bytes;
  std::array<char, 65536> block;
  if (struct stat status{}; fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
    bytes.reserve(std::min(static_cast<std::size_t>(status.st_size), limit + block.size()));
  }
  while (bytes.size() <= limit) {
    const ssize_t count = read(descriptor, block.data(), block.size());
    if (count == 0) break;
    if (count > 0) {
      bytes.append(block.data(), static_cast<std::size_t>(count));
    } else if (errno != EINTR) {
      throw_errno("cannot read");
    }
  }
  return bytes;
}

void write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno != EINTR) {
      throw_errno("cannot write");
    }
  }
}

File open_input(const std::string& name) {
  try {
    return name == "-" ? File(dup(STDIN_FILENO)) : File::open(name);
  } catch (const std::system_error& error) {
    throw Error({"unreadable", name, 0, error.what()});
  }
}

}  // namespace winppd

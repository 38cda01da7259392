#include "cli/package/expand.hpp"

#include <mspack.h>

#include <cstdlib>
#include <cstring>
#include <memory>

#include "attrs/base/file.hpp"
#include "attrs/base/strings.hpp"
#include "attrs/prepare/limits.hpp"
#include "cli/package/archive.hpp"
#include "cli/package/limits.hpp"

namespace winppd::cli {
namespace {

struct MemoryFile : mspack_file {
  std::string bytes;
  std::size_t position = 0;
};

MemoryFile& memory_of(mspack_file* file) { return *static_cast<MemoryFile*>(file); }

int read_memory(mspack_file* handle, void* buffer, int size) {
  auto& file = memory_of(handle);
  const auto count =
      file.bytes.copy(static_cast<char*>(buffer), static_cast<std::size_t>(size), file.position);
  file.position += count;
  return static_cast<int>(count);
}

int write_memory(mspack_file* handle, void* buffer, int size) {
  auto& bytes = memory_of(handle).bytes;
  if (bytes.size() > limits::kBytes) return -1;
  bytes.append(static_cast<const char*>(buffer), static_cast<std::size_t>(size));
  return size;
}

int seek_memory(mspack_file* handle, off_t offset, int mode) {
  auto& file = memory_of(handle);
  const auto size = static_cast<off_t>(file.bytes.size());
  if (mode != MSPACK_SYS_SEEK_START)
    offset += mode == MSPACK_SYS_SEEK_END ? size : static_cast<off_t>(file.position);
  if (offset < 0 || offset > size) return -1;
  file.position = static_cast<std::size_t>(offset);
  return 0;
}

// libmspack does all its input and output through this, so nothing touches the disk.
struct MemorySystem : mspack_system {
  explicit MemorySystem(std::string bytes) : mspack_system() {
    input.bytes = std::move(bytes);
    open = [](mspack_system* self, const char*, int mode) -> mspack_file* {
      auto* memory = static_cast<MemorySystem*>(self);
      return mode == MSPACK_SYS_OPEN_READ ? &memory->input : &memory->output;
    };
    close = [](mspack_file*) {};
    read = read_memory;
    write = write_memory;
    seek = seek_memory;
    tell = [](mspack_file* file) { return static_cast<off_t>(memory_of(file).position); };
    message = ignore_message;
    alloc = [](mspack_system*, std::size_t size) { return std::malloc(size); };
    free = [](void* memory) { std::free(memory); };
    copy = [](void* from, void* to, std::size_t size) { std::memcpy(to, from, size); };
  }

  static void ignore_message(mspack_file* /*file*/, const char* /*format*/, ...) {}

  MemoryFile input{}, output{};
};

// A file that is cut short expands with no error, so its stated length is checked.
template <typename Decompressor>
bool extract(MemorySystem& system, Decompressor* (*create)(mspack_system*), void (*destroy)(Decompressor*)) {
  const std::unique_ptr<Decompressor, void (*)(Decompressor*)> decompressor(create(&system), destroy);
  auto* header = decompressor ? decompressor->open(decompressor.get(), "") : nullptr;
  if (header == nullptr) return false;
  const bool is_whole = decompressor->extract(decompressor.get(), header, "") == MSPACK_ERR_OK &&
                        static_cast<off_t>(system.output.bytes.size()) >= header->length;
  decompressor->close(decompressor.get(), header);
  return is_whole;
}

}  // namespace

bool is_compressed_file(std::string_view start) {
  return starts_with_one_of(start, {"SZDD", "SZ \x88", "KWAJ"});
}

std::string expand(std::string bytes) {
  if (bytes.starts_with("MSCF")) {
    const File file = File::in_memory(bytes);
    Archive cabinet(file.get(), 0);
    bytes = cabinet.next() ? cabinet.read(limits::kBytes) : "";
  } else if (is_compressed_file(bytes)) {
    const bool is_kwaj = bytes.starts_with('K');
    MemorySystem system(std::move(bytes));
    const bool is_whole =
        is_kwaj ? extract(system, mspack_create_kwaj_decompressor, mspack_destroy_kwaj_decompressor)
                : extract(system, mspack_create_szdd_decompressor, mspack_destroy_szdd_decompressor);
    bytes = std::move(system.output.bytes);
    if (!is_whole && bytes.size() <= limits::kBytes)
      throw PackageError::damaged("a compressed file does not expand");
  }
  if (bytes.size() > limits::kBytes) throw PackageError::file_too_large();
  return bytes;
}

}  // namespace winppd::cli

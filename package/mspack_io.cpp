#include "package/mspack_io.hpp"

#include <cstdlib>
#include <cstring>
#include <new>

namespace winppd {
namespace {

struct OpenFile : mspack_file {
  MspackIo* io;
  const Region* input;  ///< Null for the output.
  std::int64_t position = 0;
};

OpenFile& file_of(mspack_file* handle) { return *static_cast<OpenFile*>(handle); }

int read_file(mspack_file* handle, void* buffer, int size) {
  auto& file = file_of(handle);
  const auto count =
      file.input->read(file.position, {static_cast<char*>(buffer), static_cast<std::size_t>(size)});
  file.position += std::max<std::int64_t>(count, 0);
  return static_cast<int>(count);
}

int write_file(mspack_file* handle, void* buffer, int size) {
  try {
    return file_of(handle).io->output({static_cast<const char*>(buffer), static_cast<std::size_t>(size)})
               ? size
               : -1;
  } catch (const std::exception&) {
    return -1;  // No exception may cross C.
  }
}

int seek_file(mspack_file* handle, off_t offset, int mode) {
  auto& file = file_of(handle);
  if (mode != MSPACK_SYS_SEEK_START)
    offset += mode == MSPACK_SYS_SEEK_END ? file.input->size() : file.position;
  if (offset < 0 || offset > file.input->size()) return -1;
  file.position = offset;
  return 0;
}

void ignore_message(mspack_file* /*file*/, const char* /*format*/, ...) {}

}  // namespace

MspackIo::MspackIo() : mspack_system() {
  open = [](mspack_system* system, const char* name, int mode) -> mspack_file* {
    auto* self = static_cast<MspackIo*>(system);
    const Region* input =
        mode == MSPACK_SYS_OPEN_READ ? &self->inputs_[std::strtoul(name, nullptr, 10)].second : nullptr;
    return new (std::nothrow) OpenFile{{}, self, input};
  };
  close = [](mspack_file* file) { delete static_cast<OpenFile*>(file); };
  read = read_file;
  write = write_file;
  seek = seek_file;
  tell = [](mspack_file* file) -> off_t { return file_of(file).position; };
  message = ignore_message;
  alloc = [](mspack_system*, std::size_t size) { return std::calloc(1, size); };
  free = [](void* memory) { std::free(memory); };
  copy = [](void* from, void* to, std::size_t size) { std::memcpy(to, from, size); };
}

const char* MspackIo::name_for(Region region) {
  return inputs_.emplace_back(std::to_string(inputs_.size()), std::move(region)).first.c_str();
}

}  // namespace winppd

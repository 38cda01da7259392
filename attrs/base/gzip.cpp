#include "attrs/base/gzip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <memory>
#include <new>

namespace winppd {

std::optional<std::string> gunzip(std::string_view compressed, std::size_t limit) {
  z_stream stream{};
  constexpr int kGzipFormat = MAX_WBITS + 16;
  if (inflateInit2(&stream, kGzipFormat) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> cleanup(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(compressed.data());
  stream.avail_in = static_cast<uInt>(compressed.size());

  std::string bytes;
  std::array<char, 65536> block;
  while (bytes.size() <= limit) {
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = block.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) return std::nullopt;
    bytes.append(block.data(), block.size() - stream.avail_out);
    if (status == Z_STREAM_END) {
      if (!is_gzip(compressed.substr(compressed.size() - stream.avail_in))) break;
      inflateReset(&stream);
    }
  }
  return bytes;
}

}  // namespace winppd

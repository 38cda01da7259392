#include "package/expand.hpp"

#include "attrs/base/strings.hpp"
#include "package/container.hpp"
#include "package/mspack_io.hpp"

namespace winppd {
namespace {

// A file that is cut short expands with no error, so its length is checked where it states one.
template <typename Decompressor>
std::string extract(std::string_view packed, Decompressor* (*create)(mspack_system*),
                    void (*destroy)(Decompressor*)) {
  std::string bytes;
  MspackIo io;
  io.output = [&](std::string_view more) { return bytes.append(more).size() <= limits::kBytes; };
  const std::unique_ptr<Decompressor, void (*)(Decompressor*)> decompressor(create(&io), destroy);
  auto* header =
      decompressor ? decompressor->open(decompressor.get(), io.name_for(Region::of_bytes(packed))) : nullptr;
  const bool is_whole = header != nullptr &&
                        decompressor->extract(decompressor.get(), header, "") == MSPACK_ERR_OK &&
                        (header->length == 0 || header->length == std::ssize(bytes));
  if (header != nullptr) decompressor->close(decompressor.get(), header);
  if (!is_whole && bytes.size() <= limits::kBytes)
    throw PackageError::damaged("a compressed file does not expand");
  return bytes;
}

std::string only_member(std::string_view packed) {
  const auto cabinet = open_cabinet(Region::of_bytes(packed), {});
  if (cabinet->headers().empty()) return {};
  if (cabinet->headers().front().size > limits::kBytes) throw PackageError::file_too_large();
  Store store;
  return bytes_of(cabinet->unpack({0}, store).at(0));
}

}  // namespace

bool is_compressed_file(std::string_view start) {
  return starts_with_one_of(start, {"SZDD", "SZ \x88", "KWAJ"});
}

std::string expand(std::string bytes) {
  if (bytes.starts_with("MSCF")) {
    bytes = only_member(bytes);
  } else if (bytes.starts_with("KWAJ")) {
    bytes = extract(bytes, mspack_create_kwaj_decompressor, mspack_destroy_kwaj_decompressor);
  } else if (is_compressed_file(bytes)) {
    bytes = extract(bytes, mspack_create_szdd_decompressor, mspack_destroy_szdd_decompressor);
  }
  if (bytes.size() > limits::kBytes) throw PackageError::file_too_large();
  return bytes;
}

}  // namespace winppd

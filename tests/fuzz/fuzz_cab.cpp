// Any bytes as a set of cabinets, each starting with "MSCF": what unpacks has its stated size.
#include "package/container.hpp"
#include "tests/fuzz/target.hpp"

namespace {

using winppd::Region;

std::vector<Region> parts_of(std::string_view bytes) {
  std::vector<Region> parts;
  do {
    const auto part = bytes.substr(0, bytes.find("MSCF", 1));
    parts.push_back(Region::of_bytes(std::string(part)));
    bytes.remove_prefix(part.size());
  } while (!bytes.empty());
  return parts;
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace winppd;
  constexpr std::uint64_t kLargest = 1 << 20;
  const auto parts = parts_of(input_bytes(data, size));
  // A name's first byte picks the part, so "0.cab" is the first and every name finds one.
  const auto find_part = [&](const std::string& name) {
    return parts[static_cast<unsigned char>(name[0] - '0') % parts.size()];
  };
  try {
    const auto cabinet = open_cabinet(parts[size % parts.size()], find_part);
    std::vector<std::size_t> wanted;
    for (std::size_t i = 0; i < cabinet->headers().size(); ++i) {
      if (cabinet->headers()[i].size <= kLargest) wanted.push_back(i);
    }
    Store store;
    const auto unpacked = cabinet->unpack(wanted, store);
    for (const auto member : wanted) {
      const auto* bytes = std::get_if<Region>(&unpacked.at(member));
      require(
          bytes == nullptr || static_cast<std::uint64_t>(bytes->size()) == cabinet->headers()[member].size,
          "a member has its stated size");
    }
  } catch (const PackageError&) {
    return 0;  // A refusal is a right answer.
  }
  return 0;
}

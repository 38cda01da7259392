// Any bytes as a cabinet that names itself as its neighbours: what unpacks has its stated size.
#include "cli/package/container.hpp"
#include "tests/fuzz/target.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace winppd::cli;
  constexpr std::uint64_t kLargest = 1 << 20;
  Region region = Region::of_bytes(input_bytes(data, size));
  try {
    const auto cabinet = open_cabinet(region, [&](const std::string& /*name*/) { return region; });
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

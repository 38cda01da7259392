#include "package/container.hpp"

#include <algorithm>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"

namespace winppd {
namespace {

// A program that unpacks ZIPs holds their signature among its own code. A real one goes on with the version
// needed.
bool is_chance_signature(std::string_view bytes) {
  constexpr unsigned char kNewestZip = 63;
  return bytes.starts_with("PK") && bytes.size() > 5 &&
         (bytes[4] < 10 || static_cast<unsigned char>(bytes[4]) > kNewestZip || bytes[5] != 0);
}

// Where an archive may start in a self-extracting program.
std::vector<std::int64_t> find_signatures(const Region& program) {
  using namespace std::string_view_literals;
  constexpr std::int64_t kLargestProgram = std::int64_t{64} << 20U;
  constexpr std::size_t kStep = std::size_t{1} << 20U;
  constexpr std::size_t kMostOfOneKind = 16;
  std::vector<std::int64_t> starts;
  for (const auto signature : {"7z\xbc\xaf\x27\x1c"sv, "MSCF\0\0\0\0"sv, "PK\x03\x04"sv}) {
    const std::size_t most = starts.size() + kMostOfOneKind;
    for (std::int64_t offset = 0; offset < std::min(kLargestProgram, program.size()) && starts.size() < most;
         offset += kStep) {
      const auto block = program.from(offset).head(kStep + signature.size());
      for (auto at = block.find(signature); at < kStep && starts.size() < most;
           at = block.find(signature, at + 1)) {
        if (!is_chance_signature(std::string_view(block).substr(at)))
          starts.push_back(offset + static_cast<std::int64_t>(at));
      }
    }
  }
  std::ranges::sort(starts);
  return starts;
}

std::unique_ptr<Container> open_bare(const Region& region, const FindPart& find_part) {
  return region.head(4) == "MSCF" ? open_cabinet(region, find_part) : open_archive(region);
}

std::unique_ptr<Container> open_in_program(const Region& program, const FindPart& find_part) {
  auto starts = find_signatures(program);
  // A ZIP's offsets may count from the start of the program.
  const auto first_zip =
      std::ranges::find_if(starts, [&](auto start) { return program.from(start).head(2) == "PK"; });
  if (first_zip != starts.end()) starts.insert(first_zip, 0);
  for (const auto start : starts) {
    try {
      if (auto found = open_bare(program.from(start), find_part); !found->headers().empty()) return found;
    } catch (const PackageError& error) {
      if (error.kind() == PackageError::Kind::Limit || error.kind() == PackageError::Kind::Encrypted) throw;
    }
  }
  return nullptr;
}

}  // namespace

std::string bytes_of(const Unpacked& member) {
  if (const auto* error = std::get_if<PackageError>(&member)) throw PackageError(*error);
  return std::get<Region>(member).head(limits::kBytes + 1);
}

void Container::add(Header header) {
  if (headers_.size() == kMostMembers) throw PackageError::too_many_members();
  if (header.size > kMostUnpackedBytes || (bytes_ += header.size) > kMostUnpackedBytes)
    throw PackageError::too_many_bytes();
  header.name = replace_all(guess_utf8(header.name), "\\", "/");
  headers_.push_back(std::move(header));
}

bool may_be_container(std::string_view start) {
  return starts_with_one_of(start, {"PK\x03\x04", "PK\x05\x06", "PK\x07\x08", "MSCF", "7z\xbc\xaf", "MZ"});
}

std::unique_ptr<Container> open_container(const Region& region, const FindPart& find_part) {
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): it loses track of the unique_ptr.
  return region.head(2) == "MZ" ? open_in_program(region, find_part) : open_bare(region, find_part);
}

}  // namespace winppd

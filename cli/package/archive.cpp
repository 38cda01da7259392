#include "cli/package/archive.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/core.h>
#include <unistd.h>

#include <array>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "cli/package/limits.hpp"

namespace winppd::cli {
namespace {

constexpr std::size_t kBlock = 16'384;
constexpr std::int64_t kLargestDirectory = std::int64_t{8} << 20U;

// A program that unpacks ZIPs holds their signature among its own code. A real one goes on with the version
// needed.
bool is_chance_signature(std::string_view bytes) {
  constexpr unsigned char kNewestZip = 63;
  return bytes.starts_with("PK") && bytes.size() > 5 &&
         (bytes[4] < 10 || static_cast<unsigned char>(bytes[4]) > kNewestZip || bytes[5] != 0);
}

PackageError encrypted() {
  return {PackageError::Kind::Encrypted,
          "the archive is encrypted; unpack it with its password, and give the folder"};
}

}  // namespace

Archive::Archive(int descriptor, std::int64_t start)
    : descriptor_(descriptor),
      start_(start),
      size_(lseek(descriptor, 0, SEEK_END) - start),
      directory_bytes_left_(kLargestDirectory),
      archive_(archive_read_new(), archive_read_free) {
  archive_read_set_seek_callback(archive_.get(), [](archive*, void* self, la_int64_t offset, int whence) {
    return static_cast<Archive*>(self)->move_to(offset, whence);
  });
  archive_read_set_skip_callback(archive_.get(), [](archive*, void* data, la_int64_t count) {
    auto* self = static_cast<Archive*>(data);
    const auto skipped = std::clamp<la_int64_t>(self->size_ - self->position_, 0, count);
    self->position_ += skipped;
    return skipped;
  });
  archive_read_support_format_7zip(archive_.get());
  open();
}

Archive::Archive(Archive* outer) : outer_(outer), archive_(archive_read_new(), archive_read_free) { open(); }

// No decompression filter is turned on, since libarchive runs programs for some.
void Archive::open() {
  buffer_.resize(kBlock);
  archive_read_support_format_zip(archive_.get());
  archive_read_support_format_cab(archive_.get());
  archive_read_set_callback_data(archive_.get(), this);
  archive_read_set_read_callback(archive_.get(), [](archive*, void* data, const void** block) -> la_ssize_t {
    auto* self = static_cast<Archive*>(data);
    *block = self->buffer_.data();
    return self->fill();
  });
  if (archive_read_open1(archive_.get()) != ARCHIVE_OK) fail();
}

std::int64_t Archive::fill() {
  if (outer_ != nullptr) return archive_read_data(outer_->archive_.get(), buffer_.data(), buffer_.size());
  const auto count = pread(descriptor_, buffer_.data(), buffer_.size(), start_ + position_);
  if (count < 0 || (directory_bytes_left_ && (*directory_bytes_left_ -= count) < 0)) return ARCHIVE_FATAL;
  position_ += count;
  return count;
}

std::int64_t Archive::move_to(std::int64_t offset, int whence) {
  std::int64_t from = whence == SEEK_END ? size_ : 0;
  if (whence == SEEK_CUR) from = position_;
  if (offset < -from || offset > size_ - from) return ARCHIVE_FATAL;
  return position_ = from + offset;
}

void Archive::fail() const {
  if (directory_bytes_left_.value_or(0) < 0)
    throw PackageError::over(fmt::format("{} members", kMostMembers));
  const char* text = archive_error_string(archive_.get());
  const std::string reason(trim(text != nullptr ? text : "unreadable data"));
  if (contains(lower_case(reason), "encrypt")) throw encrypted();
  if (contains(lower_case(reason), "unsupported") || contains(reason, "not supported"))
    throw PackageError(PackageError::Kind::Damaged, "the archive cannot be opened here (" + reason +
                                                        "); unpack it with `7z x`, and give the folder");
  throw PackageError::damaged(reason);
}

std::optional<Archive::Header> Archive::next() {
  archive_entry* entry = nullptr;
  const int status = archive_read_next_header(archive_.get(), &entry);
  if (status == ARCHIVE_EOF) return std::nullopt;
  if (status < ARCHIVE_WARN) fail();
  directory_bytes_left_.reset();
  if (archive_entry_is_encrypted(entry) != 0) throw encrypted();
  const char* name = archive_entry_pathname(entry);
  Header header{.name = replace_all(guess_utf8(name != nullptr ? name : "?"), "\\", "/"),
                .is_file = archive_entry_filetype(entry) == AE_IFREG};
  if (archive_entry_size_is_set(entry) != 0)
    header.size = static_cast<std::uint64_t>(archive_entry_size(entry));
  return header;
}

std::string Archive::read(std::size_t limit) {
  std::string bytes;
  std::array<char, kBlock> block{};
  while (bytes.size() <= limit) {
    const auto count = archive_read_data(archive_.get(), block.data(), block.size());
    if (count < 0) fail();
    if (count == 0) break;
    bytes.append(block.data(), static_cast<std::size_t>(count));
  }
  return bytes;
}

std::vector<std::int64_t> find_archive_signatures(int descriptor) {
  using namespace std::string_view_literals;
  constexpr std::int64_t kLargestProgram = std::int64_t{64} << 20U;
  constexpr std::size_t kStep = std::size_t{1} << 20U;
  constexpr std::size_t kMostOfOneKind = 16;
  std::vector<std::int64_t> starts;
  std::string block(kStep + 8, '\0');
  for (const auto signature : {"7z\xbc\xaf\x27\x1c"sv, "MSCF\0\0\0\0"sv, "PK\x03\x04"sv}) {
    const std::size_t most = starts.size() + kMostOfOneKind;
    for (std::int64_t offset = 0; offset < kLargestProgram && starts.size() < most; offset += kStep) {
      const auto count = pread(descriptor, block.data(), block.size(), offset);
      if (count <= 0) break;
      const std::string_view text(block.data(), static_cast<std::size_t>(count));
      for (auto at = text.find(signature); at < kStep && starts.size() < most;
           at = text.find(signature, at + 1)) {
        if (!is_chance_signature(text.substr(at))) starts.push_back(offset + static_cast<std::int64_t>(at));
      }
    }
  }
  std::ranges::sort(starts);
  return starts;
}

}  // namespace winppd::cli

// ZIP and 7z, through libarchive.
#include <archive.h>
#include <archive_entry.h>

#include <algorithm>
#include <array>

#include "attrs/base/strings.hpp"
#include "package/container.hpp"

namespace winppd {
namespace {

constexpr std::size_t kBlock = 65'536;

// One pass from the first member to the last. No filter is turned on, since libarchive runs programs for
// some.
class Pass {
 public:
  explicit Pass(Region region) : region_(std::move(region)) {
    archive_read_support_format_7zip(archive_.get());
    archive_read_support_format_zip(archive_.get());
    archive_read_set_callback_data(archive_.get(), this);
    archive_read_set_read_callback(archive_.get(),
                                   [](archive*, void* self, const void** block) -> la_ssize_t {
                                     return static_cast<la_ssize_t>(static_cast<Pass*>(self)->fill(block));
                                   });
    archive_read_set_seek_callback(archive_.get(), [](archive*, void* self, la_int64_t offset, int whence) {
      return static_cast<Pass*>(self)->move_to(offset, whence);
    });
    archive_read_set_skip_callback(archive_.get(), [](archive*, void* data, la_int64_t count) {
      auto* self = static_cast<Pass*>(data);
      const auto skipped = std::clamp<la_int64_t>(self->region_.size() - self->position_, 0, count);
      self->position_ += skipped;
      return skipped;
    });
    if (archive_read_open1(archive_.get()) != ARCHIVE_OK) fail();
  }
  Pass(const Pass&) = delete;  // libarchive holds its address.
  Pass& operator=(const Pass&) = delete;
  ~Pass() = default;

  [[nodiscard]] bool is_7z() const { return archive_format(archive_.get()) == ARCHIVE_FORMAT_7ZIP; }

  // Null at the end.
  archive_entry* next() {
    archive_entry* entry = nullptr;
    const int status = archive_read_next_header(archive_.get(), &entry);
    if (status < ARCHIVE_WARN) fail();
    directory_bytes_left_.reset();
    return status == ARCHIVE_EOF ? nullptr : entry;
  }

  // The current member, to its end, where libarchive compares the checksum. Answers its size.
  std::uint64_t read(std::uint64_t most, Store* store) {
    std::array<char, kBlock> block;
    for (std::uint64_t size = 0;;) {
      const auto count = archive_read_data(archive_.get(), block.data(), block.size());
      if (count < 0) fail();
      size += static_cast<std::uint64_t>(count);
      if (count == 0 || size > most) return size;
      if (store != nullptr) store->append({block.data(), static_cast<std::size_t>(count)});
    }
  }

 private:
  std::int64_t fill(const void** block) {
    *block = buffer_.data();
    const auto count = region_.read(position_, buffer_);
    if (count < 0 || (directory_bytes_left_ && (*directory_bytes_left_ -= count) < 0)) return ARCHIVE_FATAL;
    position_ += count;
    return count;
  }

  std::int64_t move_to(std::int64_t offset, int whence) {
    std::int64_t from = whence == SEEK_END ? region_.size() : 0;
    if (whence == SEEK_CUR) from = position_;
    if (offset < -from || offset > region_.size() - from) return ARCHIVE_FATAL;
    return position_ = from + offset;
  }

  [[noreturn]] void fail() const {
    if (directory_bytes_left_.value_or(0) < 0) throw PackageError::too_many_members();
    const char* text = archive_error_string(archive_.get());
    const std::string reason(trim(text != nullptr ? text : "unreadable data"));
    const auto lower = lower_case(reason);
    if (contains(lower, "encrypt") || contains(lower, "passphrase")) throw PackageError::encrypted();
    for (const auto* sign : {"unsupported", "not supported", "unknown codec", "unexpected codec"}) {
      if (contains(lower, sign)) throw PackageError::unsupported(reason);
    }
    throw PackageError::damaged(reason);
  }

  Region region_;
  std::int64_t position_ = 0;
  /// libarchive holds a ZIP's whole directory before it gives the first member.
  std::optional<std::int64_t> directory_bytes_left_ = std::int64_t{8} << 20U;
  std::vector<char> buffer_ = std::vector<char>(kBlock / 4);
  std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
};

class Archive : public Container {
 public:
  explicit Archive(Region region) : region_(std::move(region)) {
    Pass pass(region_);
    while (archive_entry* entry = pass.next()) {
      const char* name = archive_entry_pathname(entry);
      Header header{.name = name != nullptr ? name : "?",
                    .size = static_cast<std::uint64_t>(archive_entry_size(entry)),
                    .is_file = archive_entry_filetype(entry) == AE_IFREG,
                    .is_encrypted = archive_entry_is_encrypted(entry) != 0};
      // A ZIP whose directory is lost is read as a stream, and may then state no sizes.
      if (archive_entry_size_is_set(entry) == 0 && !header.is_encrypted)
        header.size = pass.read(kMostUnpackedBytes, nullptr);
      add(std::move(header));
      is_7z_ = pass.is_7z();
    }
  }

  [[nodiscard]] bool is_solid() const override { return is_7z_; }

  // A failure ends a pass, so the next starts behind the member that failed.
  std::map<std::size_t, Unpacked> unpack(const std::vector<std::size_t>& wanted, Store& store) override {
    constexpr int kMostFailures = 16;
    std::map<std::size_t, Unpacked> found;
    std::span<const std::size_t> left = wanted;
    for (int failures = 0; !left.empty();) {
      try {
        unpack_in_one_pass(left, store, found);
      } catch (const PackageError& error) {
        store.discard();
        // libarchive 3.6 fails on a sound 7z when a skip ends at a multiple of 64 KiB. Reading through works.
        if (is_7z_ && failures == 0 && !reads_through_ && error.kind() == PackageError::Kind::Damaged) {
          reads_through_ = true;
          continue;
        }
        reads_through_ = false;
        const auto lost = left.first(++failures < kMostFailures ? 1 : left.size());
        for (const auto member : lost) found.emplace(member, error);
        left = left.subspan(lost.size());
      }
    }
    return found;
  }

 private:
  void unpack_in_one_pass(std::span<const std::size_t>& left, Store& store,
                          std::map<std::size_t, Unpacked>& found) const {
    Pass pass(region_);
    for (std::size_t index = 0; !left.empty(); ++index) {
      if (pass.next() == nullptr) throw PackageError::damaged("a member is missing");
      const Header& header = headers()[index];
      if (index != left.front()) {
        if (reads_through_ && !header.is_encrypted) pass.read(header.size, nullptr);
        continue;
      }
      if (header.is_encrypted) {
        found.emplace(index, PackageError::encrypted());
      } else if (pass.read(header.size, &store) == header.size) {
        found.emplace(index, store.finish());
      } else {
        throw PackageError::damaged("a member does not have its stated size");
      }
      left = left.subspan(1);
    }
  }

  Region region_;
  bool is_7z_ = false;
  bool reads_through_ = false;
};

}  // namespace

std::unique_ptr<Container> open_archive(const Region& region) { return std::make_unique<Archive>(region); }

}  // namespace winppd

// One pass over a ZIP, CAB or 7z, through libarchive. Failures throw PackageError.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

struct archive;

namespace winppd::cli {

class Archive {
 public:
  struct Header {
    std::string name;  ///< UTF-8, with forward slashes. It is only ever text.
    std::optional<std::uint64_t> size;
    bool is_file = false;
  };

  /// The archive that starts at this offset of the file.
  Archive(int descriptor, std::int64_t start);
  /// The archive that is the current member of `outer`.
  explicit Archive(Archive* outer);
  Archive(const Archive&) = delete;  // libarchive holds its address.
  Archive& operator=(const Archive&) = delete;
  ~Archive() = default;

  std::optional<Header> next();
  /// More of the current member. It stops once it has more than `limit` bytes.
  std::string read(std::size_t limit);

 private:
  void open();
  std::int64_t fill();
  std::int64_t move_to(std::int64_t offset, int whence);
  [[noreturn]] void fail() const;

  int descriptor_ = -1;
  std::int64_t start_ = 0, size_ = 0, position_ = 0;
  Archive* outer_ = nullptr;
  /// libarchive holds a ZIP's whole directory before it gives the first member.
  std::optional<std::int64_t> directory_bytes_left_;
  std::vector<char> buffer_;
  std::unique_ptr<archive, int (*)(archive*)> archive_;
};

/// Where an archive may start in a self-extracting program.
std::vector<std::int64_t> find_archive_signatures(int descriptor);

}  // namespace winppd::cli

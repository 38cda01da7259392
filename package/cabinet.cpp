// CAB files and split sets of them, through libmspack.
#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <unordered_map>

#include "attrs/base/strings.hpp"
#include "package/container.hpp"
#include "package/mspack_io.hpp"

namespace winppd {
namespace {

std::int64_t number_at(const Region& region, std::int64_t offset, std::size_t width) {
  std::array<char, 2> bytes{};
  if (region.read(offset, std::span(bytes).first(width)) < 0) throw_errno("cannot read");
  return static_cast<unsigned char>(bytes[0]) + 256 * static_cast<unsigned char>(bytes[1]);
}

// Where libmspack reads the entries of the files: behind those of the folders, whatever the header says.
std::int64_t start_of_files(const Region& region, const mscabd_cabinet& cabinet) {
  constexpr std::int64_t kHeader = 36;
  constexpr std::int64_t kFolder = 8;
  const bool has_reserves = (cabinet.flags & MSCAB_HDR_RESV) != 0;
  std::int64_t start = kHeader + (has_reserves ? 4 + cabinet.header_resv : 0);
  for (const char* text : {cabinet.prevname, cabinet.previnfo, cabinet.nextname, cabinet.nextinfo})
    start += text != nullptr ? std::ssize(std::string_view(text)) + 1 : 0;
  const auto reserve = has_reserves ? number_at(region, kHeader + 2, 1) : 0;
  for (const auto* folder = cabinet.folders; folder != nullptr; folder = folder->next)
    start += kFolder + reserve;
  return start;
}

// A file that runs through a whole cabinet leaves no room for a second folder. libmspack 0.11 accepts one,
// and its cabd_merge then uses the file's entry after freeing it.
bool has_impossible_file(const Region& region, const mscabd_cabinet& cabinet) {
  constexpr std::int64_t kFile = 16;
  constexpr std::int64_t kFolderField = 8;
  constexpr std::int64_t kRunsThrough = 0xFFFF;
  if (cabinet.folders->next == nullptr) return false;
  auto entry = start_of_files(region, cabinet);
  for (const auto* file = cabinet.files; file != nullptr; file = file->next) {
    if (number_at(region, entry + kFolderField, 2) == kRunsThrough) return true;
    entry += kFile + std::ssize(std::string_view(file->filename)) + 1;
  }
  return false;
}

class Cabinet : public Container {
 public:
  Cabinet(const Region& region, const FindPart& find_part) {
    first_ = open_part(region);
    if (!first_) throw PackageError::damaged("a cabinet's directory cannot be read");
    join_parts(find_part);
    std::unordered_map<const mscabd_folder*, std::size_t> folders;
    for (const auto* folder = first_->folders; folder != nullptr; folder = folder->next)
      folders.emplace(folder, folders.size());
    for (auto* file = first_->files; file != nullptr; file = file->next) {
      add({.name = file->filename, .size = file->length});
      files_.push_back({file, folders[file->folder]});
    }
  }

  [[nodiscard]] bool is_solid() const override { return true; }

  std::map<std::size_t, Unpacked> unpack(const std::vector<std::size_t>& wanted, Store& store) override {
    // In any other order a folder would be unpacked from its start again and again.
    auto in_order = wanted;
    std::ranges::sort(in_order, {},
                      [this](std::size_t i) { return std::pair(files_[i].folder, files_[i].own->offset); });
    std::map<std::size_t, Unpacked> found;
    for (const auto index : in_order) found.emplace(index, extract(files_[index], store));
    return found;
  }

 private:
  struct Member {
    mscabd_file* own;
    std::size_t folder;
  };

  struct Failure {
    unsigned offset;
    PackageError error;
  };

  using Decompressor = std::unique_ptr<mscab_decompressor, void (*)(mscab_decompressor*)>;

  Decompressor new_decompressor() {
    Decompressor made(mspack_create_cab_decompressor(&io_), mspack_destroy_cab_decompressor);
    if (!made) throw std::bad_alloc();
    return made;
  }

  // Closing one cabinet closes all that were joined to it.
  struct Close {
    mscab_decompressor* decompressor;
    void operator()(mscabd_cabinet* cabinet) const { decompressor->close(decompressor, cabinet); }
  };
  using Open = std::unique_ptr<mscabd_cabinet, Close>;

  Open open_part(const Region& region) {
    Open part(decompressor_->open(decompressor_.get(), io_.name_for(region)), Close{decompressor_.get()});
    if (part && (part->prevname != nullptr || part->nextname != nullptr) &&
        has_impossible_file(region, *part))
      throw PackageError::damaged("a cabinet's directory contradicts itself");
    return part;
  }

  void join_parts(const FindPart& find_part) {
    std::set<std::string> seen;
    const auto join = [&](mscabd_cabinet* end, const char* name, int step, auto how) -> mscabd_cabinet* {
      if (name == nullptr || !seen.insert(lower_case(name)).second) return nullptr;
      const auto region = find_part ? find_part(name) : std::nullopt;
      Open part = region ? open_part(*region) : Open(nullptr, Close{decompressor_.get()});
      const bool is_neighbour =
          part && part->set_id == end->set_id && part->set_index == end->set_index + step;
      if (is_neighbour && how(decompressor_.get(), end, part.get()) == MSPACK_ERR_OK) return part.release();
      missing_part_ = name;
      return nullptr;
    };
    for (auto* end = first_.get(); end != nullptr;)
      end = join(end, end->prevname, -1, decompressor_->prepend);
    for (auto* end = first_.get(); end != nullptr;) end = join(end, end->nextname, 1, decompressor_->append);
  }

  // libmspack compares the checksum of each block.
  Unpacked extract(const Member& member, Store& store) {
    mscabd_file& file = *member.own;
    // A folder is one stream, so nothing behind a fault can be reached.
    if (const auto failed = failures_.find(member.folder);
        failed != failures_.end() && file.offset >= failed->second.offset)
      return failed->second.error;
    io_.output = [&store](std::string_view bytes) {
      store.append(bytes);
      return true;
    };
    const int status = extractor_->extract(extractor_.get(), &file, "");
    Region bytes = store.finish();
    if (status == MSPACK_ERR_OK && bytes.size() == file.length) return bytes;
    store.release(bytes);
    // cabd_extract would go on from where it failed, and give another member's bytes or crash.
    extractor_ = new_decompressor();
    return failures_.insert_or_assign(member.folder, Failure{file.offset, error_for(status)})
        .first->second.error;
  }

  [[nodiscard]] PackageError error_for(int status) const {
    if (status == MSPACK_ERR_CHECKSUM) return PackageError::damaged("a checksum is wrong");
    if (missing_part_.empty()) return PackageError::damaged("a cabinet does not unpack");
    return {PackageError::Kind::Unsupported,
            "the cabinet is part of a set; put " + missing_part_ + " beside it"};
  }

  MspackIo io_;
  Decompressor decompressor_ = new_decompressor();  ///< Opens and closes the parts.
  Open first_{nullptr, Close{decompressor_.get()}};
  Decompressor extractor_ = new_decompressor();
  std::map<std::size_t, Failure> failures_;  ///< By folder.
  std::vector<Member> files_;
  std::string missing_part_;
};

}  // namespace

std::unique_ptr<Container> open_cabinet(const Region& region, const FindPart& find_part) {
  return std::make_unique<Cabinet>(region, find_part);
}

}  // namespace winppd

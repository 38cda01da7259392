#include "filter/capture/pending_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

namespace winppd {
namespace {

namespace fs = std::filesystem;

// Tries hidden names until `create` finds one free.
template <typename Create>
fs::path create_hidden(const fs::path& folder, const Create& create) {
  for (unsigned attempt = 0;; ++attempt) {
    auto path = folder / (".winppd-" + std::to_string(getpid()) + "-" + std::to_string(attempt));
    if (create(path)) return path;
  }
}

File open_nameless(const fs::path& folder, mode_t mode) {
  return File(open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode));
}

bool give_name(const File& nameless, const fs::path& path) {
  const auto self = "/proc/self/fd/" + std::to_string(nameless.get());
  return linkat(AT_FDCWD, self.c_str(), AT_FDCWD, path.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

// That needs /proc, and cupsd's AppArmor profile refuses it to a backend.
bool can_name_later(const fs::path& folder) {
  const File trial = open_nameless(folder, 0600);
  if (trial.get() < 0) return false;
  bool is_named = false;
  const auto name = create_hidden(folder, [&](const fs::path& path) {
    is_named = give_name(trial, path);
    return is_named || errno != EEXIST;
  });
  if (is_named) unlink(name.c_str());
  return is_named;
}

}  // namespace

PendingFile::PendingFile(const fs::path& folder, mode_t mode) : folder_(folder.empty() ? "." : folder) {
  if (can_name_later(folder_)) file_ = open_nameless(folder_, mode);
  if (file_.get() >= 0) return;
  temporary_name_ = create_hidden(folder_, [&](const fs::path& path) {
    file_ = File(open(path.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode));
    if (file_.get() < 0 && errno != EEXIST) throw_errno("cannot create a file in " + folder_.string());
    return file_.get() >= 0;
  });
}

PendingFile::~PendingFile() {
  if (!temporary_name_.empty()) unlink(temporary_name_.c_str());
}

bool PendingFile::publish_as_new(const fs::path& path) {
  if (fsync(file_.get()) != 0) throw_errno("cannot write");
  if (temporary_name_.empty() ? give_name(file_, path) : link(temporary_name_.c_str(), path.c_str()) == 0)
    return true;
  if (errno != EEXIST) throw_errno("cannot create " + path.string());
  return false;
}

void PendingFile::publish_over(const fs::path& path) {
  if (temporary_name_.empty()) {
    temporary_name_ =
        create_hidden(folder_, [this](const fs::path& hidden) { return publish_as_new(hidden); });
  } else if (fsync(file_.get()) != 0) {
    throw_errno("cannot write");
  }
  if (std::rename(temporary_name_.c_str(), path.c_str()) != 0) throw_errno("cannot create " + path.string());
  temporary_name_.clear();
}

}  // namespace winppd

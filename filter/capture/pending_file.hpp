// A file that appears under its name only once it is whole and on disk. Failures throw std::system_error.
#pragma once

#include <sys/types.h>

#include <filesystem>

#include "attrs/base/file.hpp"

namespace winppd {

class PendingFile {
 public:
  /// Where the system allows, the file has no name until then, so even a kill leaves nothing behind.
  PendingFile(const std::filesystem::path& folder, mode_t mode);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  [[nodiscard]] int descriptor() const { return file_.get(); }

  /// Answers false, and changes nothing, if the name is taken.
  bool publish_as_new(const std::filesystem::path& path);
  void publish_over(const std::filesystem::path& path);

 private:
  File file_;
  std::filesystem::path folder_;
  std::filesystem::path temporary_name_;
};

}  // namespace winppd

#include "cli/output/file_output.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "attrs/base/file.hpp"
#include "filter/capture/pending_file.hpp"

namespace winppd::cli {

void write_whole_file(const std::filesystem::path& name, std::string_view text) {
  const auto existing = std::filesystem::status(name);
  if (std::filesystem::exists(existing) && !std::filesystem::is_regular_file(existing)) {
    // A device or a pipe must not be replaced.
    const File device(open(name.c_str(), O_WRONLY | O_CLOEXEC));
    if (device.get() < 0) throw_errno("cannot open");
    return write_all(device.get(), text);
  }
  const auto path = std::filesystem::weakly_canonical(name);
  PendingFile file(path.parent_path(), 0666);
  if (std::filesystem::exists(existing) &&
      fchmod(file.descriptor(), static_cast<mode_t>(existing.permissions())) != 0)
    throw_errno("cannot keep the mode");
  write_all(file.descriptor(), text);
  file.publish_over(path);
}

}  // namespace winppd::cli

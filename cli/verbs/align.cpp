#include <fcntl.h>
#include <sys/stat.h>

#include "attrs/base/pending_file.hpp"
#include "cli/aligning.hpp"
#include "cli/output/terminal.hpp"

namespace winppd::cli {
namespace {

namespace fs = std::filesystem;

void write_whole_file(const fs::path& name, std::string_view text) {
  const auto existing = fs::status(name);
  if (fs::exists(existing) && !fs::is_regular_file(existing)) {
    // A device or a pipe must not be replaced.
    const File device(open(name.c_str(), O_WRONLY | O_CLOEXEC));
    if (device.get() < 0) throw_errno("cannot open");
    return write_all(device.get(), text);
  }
  const auto path = fs::weakly_canonical(name);
  PendingFile file(path.parent_path(), 0666);
  if (fs::exists(existing) && fchmod(file.descriptor(), static_cast<mode_t>(existing.permissions())) != 0)
    throw_errno("cannot keep the mode");
  write_all(file.descriptor(), text);
  file.publish_over(path);
}

}  // namespace

ExitStatus align(const Request& request) {
  const Alignment alignment = align_requested_ppd(request);
  if (request.output == "-") {
    if (stdout_is_terminal())
      throw std::runtime_error("a PPD may hold control characters; send it to a file or a pipe");
    print(alignment.text);
    print_note(changes_text(alignment));
  } else {
    try {
      write_whole_file(request.output, alignment.text);
    } catch (const std::system_error& error) {
      throw Error({"unwritable", request.output, 0, "not written: " + error.code().message()});
    }
    print(changes_text(alignment));
  }
  print_note(warning_lines(alignment.warnings));
  return kFine;
}

}  // namespace winppd::cli

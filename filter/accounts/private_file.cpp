#include "filter/accounts/private_file.hpp"

#include <system_error>

#include "attrs/base/file.hpp"
#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/prepare/limits.hpp"
#include "winppd/reading.hpp"

namespace winppd {

namespace fs = std::filesystem;

fs::path template_path(const fs::path& server_root, const std::string& queue) {
  // Run by hand, the filter takes its own path for the queue's name.
  return server_root / "winppd" / fs::path(queue + ".job").filename();
}

fs::path table_path(const fs::path& server_root) { return server_root / "winppd" / "accounts.csv"; }

bool may_exist(const fs::path& path) {
  std::error_code ignored;
  return fs::symlink_status(path, ignored).type() != fs::file_type::not_found;
}

std::optional<std::string> read_private_file(const fs::path& path) {
  if (!may_exist(path)) return std::nullopt;
  std::error_code problem;
  if (!fs::is_regular_file(path, problem) && !problem)
    throw Error({"unreadable", path, 0, "this is not a file"});
  try {
    if (problem) throw std::system_error(problem);
    auto bytes = read_up_to(File::open(path).get(), limits::kBytes);
    if (bytes.size() > limits::kBytes)
      throw Error({"limit", path, 0, "the file is over the limit of 16 MiB"});
    return bytes;
  } catch (const std::system_error& error) {
    const bool is_denied = error.code() == std::errc::permission_denied;
    throw Error(
        {is_denied ? "denied" : "unreadable", path, 0,
         "cannot read it: " + error.code().message() +
             (is_denied ? "; it must be root:lp with mode 0640, in a folder that lp can enter" : "")});
  }
}

std::string plain_text(std::string bytes) {
  unwrap_unicode_file(bytes);
  if (bytes.ends_with('\x1a')) bytes.pop_back();
  if (contains(bytes, "\r")) return with_lf_line_ends(bytes);
  return bytes;
}

}  // namespace winppd

#include "filter/accounts/private_file.hpp"

#include <chrono>
#include <set>
#include <system_error>
#include <thread>

#include "attrs/base/file.hpp"
#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/prepare/limits.hpp"
#include "winppd/reading.hpp"

namespace winppd {

namespace fs = std::filesystem;

namespace {

using namespace std::chrono_literals;

// A file that is being copied over looks whole at many moments. Answers false if it changed while this
// waited.
bool wait_until_still(const fs::path& path, fs::file_time_type changed) {
  constexpr auto kStillFor = 300ms;
  const auto age = fs::file_time_type::clock::now() - changed;
  if (age < kStillFor && age > -1min)
    std::this_thread::sleep_for(std::min<decltype(kStillFor - age)>(kStillFor - age, kStillFor));
  std::error_code ignored;
  return fs::last_write_time(path, ignored) == changed;
}

std::string read_once_still(const fs::path& path) {
  for (const auto deadline = std::chrono::steady_clock::now() + 30s;
       std::chrono::steady_clock::now() < deadline;) {
    const auto changed = fs::last_write_time(path);
    auto bytes = read_up_to(File::open(path).get(), limits::kBytes);
    if (wait_until_still(path, changed) &&
        (bytes.size() > limits::kBytes || fs::file_size(path) == bytes.size()))
      return bytes;
  }
  throw Error(
      {"unreadable", path, 0,
       "it keeps changing while it is read. To update it, write a new file beside it, and then rename that"});
}

}  // namespace

// CUPS ignores the case of a queue's name.
fs::path template_path(const fs::path& server_root, const std::string& queue) {
  // Run by hand, the filter takes its own path for the queue's name.
  auto path = server_root / "winppd" / fs::path(queue + ".job").filename();
  if (may_exist(path)) return path;
  std::set<fs::path> others;
  std::error_code ignored;
  for (const auto& file : fs::directory_iterator(path.parent_path(), ignored)) {
    if (equal_ignoring_case(file.path().filename().native(), path.filename().native())) others.insert(file);
  }
  return others.empty() ? path : *others.begin();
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
    auto bytes = read_once_still(path);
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
  // Joining two files leaves the second one's mark inside.
  if (contains(bytes, "\xEF\xBB\xBF")) bytes = replace_all(std::move(bytes), "\xEF\xBB\xBF", "");
  if (contains(bytes, "\r")) return with_lf_line_ends(bytes);
  return bytes;
}

}  // namespace winppd

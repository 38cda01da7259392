#include "queue/cupsd/server_files.hpp"

#include <fmt/core.h>
#include <pwd.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <fstream>
#include <map>
#include <thread>
#include <utility>

#include "attrs/base/strings.hpp"
#include "attrs/library/cups_file.hpp"
#include "filter/job.hpp"

namespace winppd {
namespace {

namespace fs = std::filesystem;

// Calls `take(directive, value)` for each line. A file that cannot be opened has none.
template <typename Take>
void read_directives(const fs::path& path, const Take& take) {
  const CupsFile file(cupsFileOpen(path.c_str(), "r"), cupsFileClose);
  if (!file) return;
  std::array<char, 4096> directive{};
  char* value = nullptr;
  int line = 0;
  while (cupsFileGetConf(file.get(), directive.data(), directive.size(), &value, &line) != nullptr) {
    take(lower_case(directive.data()), std::string(value != nullptr ? value : ""));
  }
}

// The files that a cupsd was started with, by flag: "-c" and "-s".
std::map<std::string, fs::path> file_arguments(pid_t pid) {
  const auto process = fs::path("/proc") / std::to_string(pid);
  std::ifstream command_line(process / "cmdline");
  std::map<std::string, fs::path> files;
  std::error_code ignored;
  std::string flag;
  if (!std::getline(command_line, flag, '\0') || !flag.ends_with("cupsd")) return files;
  for (std::string argument; std::getline(command_line, argument, '\0'); flag = argument) {
    if (flag == "-c" || flag == "-s") files[flag] = fs::read_symlink(process / "cwd", ignored) / argument;
  }
  return files;
}

// The tests that cupsd makes before it runs a program, and that its user lp can run it.
std::string permission_problem(const fs::path& path, const struct stat& status, bool server_is_root) {
  if (!S_ISREG(status.st_mode)) return "is not a file";
  if (server_is_root && status.st_uid != 0)
    return fmt::format("is not owned by root; run `chown root {}`", path.string());
  const mode_t needed = server_is_root ? S_IXOTH : S_IXUSR;
  const bool insecure = server_is_root && (status.st_mode & (S_IWGRP | S_IWOTH | S_ISUID)) != 0;
  if (insecure || (status.st_mode & needed) == 0) {
    return fmt::format("{}; run `chmod 755 {}`",
                       insecure ? "is writable by others or setuid" : "is not executable by everyone",
                       path.string());
  }
  return {};
}

// cupsd makes the same tests of the folder that holds the program.
std::string folder_problem(const fs::path& folder) {
  struct stat status {};
  if (stat(folder.c_str(), &status) != 0) return {};
  if (status.st_uid != 0)
    return fmt::format("is in a folder that root does not own; run `chown root {}`", folder.string());
  const bool insecure = (status.st_mode & (S_IWGRP | S_IWOTH | S_ISUID)) != 0;
  if (!insecure && (status.st_mode & S_IXOTH) != 0) return {};
  return fmt::format("is in a folder that {}; run `chmod 755 {}`",
                     insecure ? "is writable by others" : "the user lp cannot enter", folder.string());
}

struct StoredQueue {
  std::string monitor;
  bool is_current = false;
};

std::optional<StoredQueue> read_stored(const fs::path& printers, const Queue& queue) {
  std::optional<StoredQueue> stored;
  bool inside = false;
  bool same_kind = false;
  std::int64_t changed_at = 0;
  read_directives(printers, [&](const std::string& directive, const std::string& value) {
    if (directive.starts_with('<')) inside = !directive.starts_with("</") && value == queue.name;
    if (!inside) return;
    if (!stored) stored.emplace();
    if (directive == "portmonitor" && value != "none") stored->monitor = value;
    if (directive == "configtime") changed_at = std::strtoll(value.c_str(), nullptr, 10);
    if (directive == "type")
      same_kind = ((std::strtoul(value.c_str(), nullptr, 10) & CUPS_PRINTER_REMOTE) != 0) == queue.is_remote;
    stored->is_current = same_kind && changed_at >= queue.changed_at;
  });
  return stored;
}

}  // namespace

fs::path default_server_bin() { return environment("CUPS_SERVERBIN", WINPPD_CUPS_SERVERBIN); }

std::optional<ServerFiles> ServerFiles::of(const Server& server) {
  if (!server.is_on_this_machine()) return std::nullopt;
  ServerFiles files;
  files.server_root_ = default_server_root();
  files.server_bin_ = default_server_bin();

  // A Unix socket names the process at its other end, and so the folders of a server that is not the
  // system's.
  ucred peer{};
  socklen_t size = sizeof peer;
  const bool peer_is_known =
      getsockopt(server.socket(), SOL_SOCKET, SO_PEERCRED, &peer, &size) == 0 && peer.pid > 0;
  files.runs_as_root_ =
      peer_is_known ? peer.uid == 0 : geteuid() == 0 || environment("CUPS_SERVERROOT").empty();
  auto arguments = peer_is_known ? file_arguments(peer.pid) : std::map<std::string, fs::path>();
  if (arguments.contains("-c")) files.server_root_ = arguments["-c"].parent_path();
  arguments.try_emplace("-s", files.server_root_ / "cups-files.conf");
  fs::path state_dir = "/run/cups";
  read_directives(arguments["-s"], [&](const std::string& directive, const std::string& value) {
    if (directive == "statedir") state_dir = value;
    if (directive == "serverroot") files.server_root_ = value;
    if (directive == "serverbin") files.server_bin_ = value;
  });
  std::error_code ignored;
  files.started_ = std::max(fs::last_write_time(cupsServer(), ignored),
                            fs::last_write_time(state_dir / "cupsd.pid", ignored));
  return files;
}

std::size_t ServerFiles::most_jobs() const {
  std::size_t most = 500;
  read_directives(server_root_ / "cupsd.conf", [&](const std::string& directive, const std::string& value) {
    if (directive == "maxjobs") most = std::strtoul(value.c_str(), nullptr, 10);
  });
  return most;
}

InstalledFilter ServerFiles::filter() const {
  InstalledFilter filter{server_bin_ / "monitor" / kFilterName};
  struct stat status {};
  filter.present = stat(filter.path.c_str(), &status) == 0;
  if (!filter.present) {
    filter.problem = "is missing; install winppd on the server";
    return filter;
  }
  const passwd* user = getpwuid(status.st_uid);
  filter.owner = user != nullptr ? user->pw_name : std::to_string(status.st_uid);
  filter.mode = fmt::format("{:04o}", status.st_mode & 07777U);
  filter.problem = permission_problem(filter.path, status, runs_as_root_);
  if (filter.problem.empty() && runs_as_root_) filter.problem = folder_problem(filter.path.parent_path());
  return filter;
}

// cupsd makes its socket or its pid file when it starts. It saves printers.conf before it ends, unless it is
// killed.
bool ServerFiles::has_lost_change_of(const fs::path& file) const {
  std::error_code ignored;  // A missing file counts as the oldest.
  const auto changed = fs::last_write_time(file, ignored);
  return fs::last_write_time(server_root_ / "printers.conf", ignored) < changed && started_ > changed;
}

std::string ServerFiles::monitor_of(const Queue& queue) const {
  const auto printers = server_root_ / "printers.conf";
  const auto ppd = server_root_ / "ppd" / (queue.name + ".ppd");
  std::error_code ignored;
  if (fs::last_write_time(printers, ignored) <= fs::last_write_time(ppd, ignored) && !has_lost_change_of(ppd))
    return queue.reported_monitor;
  const auto stored = read_stored(printers, queue);
  return stored ? stored->monitor : queue.reported_monitor;
}

std::optional<std::string> ServerFiles::monitor_of_raw(const Queue& queue, const Announce& announce) const {
  constexpr std::int64_t kLongestDelay = 35;
  const auto printers = server_root_ / "printers.conf";
  const bool readable =
      access(printers.c_str(), R_OK) == 0 || (errno == ENOENT && access(server_root_.c_str(), W_OK) == 0);
  for (bool announced = false;; std::this_thread::sleep_for(std::chrono::milliseconds(200))) {
    const auto stored = read_stored(printers, queue);
    if (stored && stored->is_current) return stored->monitor;
    const bool at_stake = queue.is_remote || (stored && stored->monitor == kFilterName);
    if (!readable || !at_stake || std::time(nullptr) > queue.changed_at + kLongestDelay) return std::nullopt;
    if (!std::exchange(announced, true))
      announce(fmt::format("{}: waiting up to {} s for cupsd to save the queue", queue.name, kLongestDelay));
  }
}

}  // namespace winppd

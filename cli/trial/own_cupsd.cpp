#include "cli/trial/own_cupsd.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "attrs/base/strings.hpp"
#include "attrs/prepare/limits.hpp"

namespace winppd::cli {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

constexpr std::string_view kServerConfiguration = R"(Listen {0}/socket
ServerName localhost
Browsing No
WebInterface No
LogLevel debug
MaxLogSize 0
DirtyCleanInterval 3600
<Policy default>
  JobPrivateAccess all
  JobPrivateValues none
  <Limit All>
    Order deny,allow
  </Limit>
</Policy>
)";

constexpr std::string_view kFilesConfiguration = R"(ServerRoot {0}
ServerBin {1}
RequestRoot {0}/spool
TempDir {0}/spool/tmp
CacheDir {0}/cache
StateDir {0}/state
ErrorLog {0}/log
AccessLog /dev/null
PageLog /dev/null
Printcap {0}/printcap
FileDevice Yes
)";

// For a file: device, cupsdContinueJob() starts no backend.
constexpr std::string_view kQueue = R"(<Printer {1}>
DeviceURI file://{0}/{1}.prn
State Idle
Accepting Yes
JobSheets none none
{2}</Printer>
)";

File create(const fs::path& path, std::string_view text) {
  File file(open(path.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0600));
  if (file.get() < 0) throw_errno("cannot create " + path.string());
  write_all(file.get(), text);
  return file;
}

std::string find_cupsd() {
  for (const auto* path : {"/usr/sbin/cupsd", "/usr/local/sbin/cupsd", "/usr/bin/cupsd"}) {
    if (access(path, X_OK) == 0) return path;
  }
  throw CannotTry("this machine has no cupsd that you may run");
}

}  // namespace

OwnCupsd::OwnCupsd(const Setup& setup) {
  const auto& folder = process_.folder();
  lay_out(setup);
  // With no bus, cupsdRegisterColor() cannot tell the system's colord of our queues.
  process_.start({find_cupsd(), "-f", "-c", folder / "cupsd.conf", "-s", folder / "cups-files.conf"},
                 {"DBUS_SYSTEM_BUS_ADDRESS=disabled:", "LC_ALL=C"});
  for (const auto deadline = Clock::now() + std::chrono::seconds(30); !server_;) {
    if (process_.has_ended(1) || Clock::now() > deadline)
      throw CannotTry("a cupsd of winppd's own did not start");
    try {
      if (fs::exists(folder / "socket")) server_ = std::make_unique<Server>(folder / "socket");
    } catch (const std::runtime_error&) {
      continue;  // It is not listening yet.
    }
  }
}

void OwnCupsd::lay_out(const Setup& setup) {
  const auto& folder = process_.folder();
  for (const auto* name : {"ppd", "spool", "spool/tmp", "cache", "state"})
    fs::create_directory(folder / name);
  std::error_code ignored;
  for (const auto& file : fs::directory_iterator(setup.server_root, ignored)) {
    if (is_one_of(file.path().extension().native(), {".types", ".convs"}))
      fs::create_symlink(fs::absolute(file), folder / file.path().filename());
  }
  create(folder / "cupsd.conf", fmt::format(kServerConfiguration, folder.string()));
  create(folder / "cups-files.conf",
         fmt::format(kFilesConfiguration, folder.string(), fs::absolute(setup.server_bin).string()));
  log_ = create(folder / "log", "");
  std::string queues;
  for (const auto& [queue, ppd] : setup.ppds) {
    create(folder / "ppd" / (queue + ".ppd"), ppd);
    outputs_[queue] = create(folder / (queue + ".prn"), "");
    queues += fmt::format(kQueue, folder.string(), queue,
                          setup.port_monitor.empty() ? "" : "PortMonitor " + setup.port_monitor + '\n');
  }
  create(folder / "printers.conf", queues);
}

JobProgress OwnCupsd::wait_for(const std::string& queue, int job, std::chrono::seconds patience) {
  for (const auto deadline = Clock::now() + patience; Clock::now() < deadline;) {
    auto progress = server_->progress_of(queue, job);
    if (progress.state == IPP_JSTATE_COMPLETED) return progress;
    if (progress.state >= IPP_JSTATE_STOPPED) {
      if (const auto missing = missing_filter(); !missing.empty()) throw CannotTry(missing);
      throw std::runtime_error("CUPS's filters fail on this job: " + progress.message);
    }
    if (process_.has_ended(4)) throw CannotTry("a cupsd of winppd's own ended early");
  }
  throw std::runtime_error(fmt::format(
      "a filter was stopped, as it had not finished after {} s; --predict runs none", patience.count()));
}

const File& OwnCupsd::output_of(const std::string& queue) const {
  outputs_.at(queue).rewind();
  return outputs_.at(queue);
}

std::string OwnCupsd::log_text() const {
  log_.rewind();
  return read_up_to(log_.get(), limits::kBytes);
}

std::vector<std::string> OwnCupsd::logged(int job, std::string_view start) const {
  const auto wanted = fmt::format("] [Job {}] {}", job, start);
  const auto text = log_text();
  std::vector<std::string> found;
  for (const auto line : lines_of(text)) {
    if (const auto at = line.find(wanted); at != std::string_view::npos)
      found.emplace_back(line.substr(at + wanted.size()));
  }
  return found;
}

std::string OwnCupsd::missing_filter() const {
  const auto text = log_text();
  for (const auto line : lines_of(text)) {
    // As _cupsFileCheck() words it, about the queue that the line starts with.
    const auto at = line.find("File \"");
    if (at != std::string_view::npos && contains(line, "not available") && !contains(line, "] [Job"))
      return std::string(line.substr(at));
  }
  return {};
}

}  // namespace winppd::cli

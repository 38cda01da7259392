#include "queue/cupsd/own_cupsd.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <array>

#include "attrs/base/strings.hpp"
#include "attrs/library/ppd_library.hpp"
#include "attrs/prepare/limits.hpp"
#include "filter/job.hpp"
#include "winppd/reading.hpp"

namespace winppd {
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

// cupsd opens ServerRoot to everyone, so that is not the folder that guards the socket.
constexpr std::string_view kFilesConfiguration = R"(ServerRoot {0}/etc
ServerBin {1}
RequestRoot {0}/spool
TempDir {0}/spool/tmp
CacheDir {0}/cache
StateDir {0}/state
ErrorLog {0}/log
AccessLog /dev/null
PageLog /dev/null
Printcap {0}/printcap
FileDevice {2}
)";

// What CUPS and cups-filters 1 and 2 turn a document into PostScript with. None runs a command of a PPD's.
constexpr auto kStandardPrograms = std::to_array<std::string_view>(
    {"daemon/cups-exec", "filter/bannertopdf", "filter/commandtops", "filter/gstopdf", "filter/gstoraster",
     "filter/gziptoany", "filter/imagetopdf", "filter/imagetops", "filter/pdftopdf", "filter/pdftops",
     "filter/pstops", "filter/pwgtopdf", "filter/rastertopdf", "filter/texttopdf", "filter/texttops",
     "filter/universal"});

// From CUPS 2.5 on, "Yes" allows only terminals.
constexpr std::string_view kFileDevices = CUPS_VERSION_MINOR < 5 ? "Yes" : "^/.*[.]prn$";

constexpr std::size_t kMostRuns = 100;

File create(const fs::path& path, std::string_view text) {
  File file(open(path.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0600));
  if (file.get() < 0) throw_errno("cannot create " + path.string());
  write_all(file.get(), text);
  return file;
}

// By position, as other threads read it too.
std::string content_of(const File& file) {
  std::string text(std::min(static_cast<std::size_t>(lseek(file.get(), 0, SEEK_END)), limits::kBytes), '\0');
  text.resize(static_cast<std::size_t>(std::max<ssize_t>(pread(file.get(), text.data(), text.size(), 0), 0)));
  return text;
}

std::string find_cupsd() {
  const auto folders = replace_all(environment("PATH") + ":/usr/sbin:/usr/local/sbin", ":", "\n");
  for (const auto folder : lines_of(folders)) {
    const auto path = fs::path(folder) / "cupsd";
    if (path.is_absolute() && access(path.c_str(), X_OK) == 0) return path;
  }
  throw CannotTry("this machine has no cupsd that you may run");
}

// cupsd puts a backslash before each quote and backslash in its log.
std::string as_logged_by_job(std::string_view line) {
  std::string text;
  for (std::size_t i = 0; i < line.size(); ++i)
    text += line[line[i] == '\\' && i + 1 < line.size() ? ++i : i];
  return text;
}

}  // namespace

std::string without_programs(std::string ppd) {
  std::erase(ppd, '\x1a');  // As the library does.
  const auto lower = lower_case(ppd);
  for (const std::string_view keyword : {"cupsfilter", "cupsprefilter", "cupsportmonitor"}) {
    for (auto at = lower.find(keyword); at != std::string::npos; at = lower.find(keyword, at + 1))
      ppd[at] = 'x';
  }
  return ppd;
}

OwnCupsd::OwnCupsd(Setup setup) : setup_(std::move(setup)) {
  const auto& folder = process_.folder();
  try {
    lay_out();
  } catch (const std::system_error& error) {
    throw std::system_error(error.code(), "cannot fill the preview's folder " + folder.string());
  }
  // With no bus, cupsdRegisterColor() cannot tell the system's colord of our queues.
  process_.start({find_cupsd(), "-f", "-c", folder / "etc/cupsd.conf", "-s", folder / "etc/cups-files.conf"},
                 {"DBUS_SYSTEM_BUS_ADDRESS=disabled:", "LC_ALL=C"});
  for (const auto deadline = Clock::now() + std::chrono::seconds(30);;) {
    if (process_.has_ended(1) || Clock::now() > deadline) {
      require_room();
      throw CannotTry("the temporary cupsd did not start");
    }
    try {
      if (fs::exists(folder / "socket") && Server(folder / "socket").socket() >= 0) return;
    } catch (const std::runtime_error&) {
      continue;  // It is not listening yet.
    }
  }
}

void OwnCupsd::lay_out() {
  const auto& folder = process_.folder();
  for (const auto* name : {"etc/ppd", "spool/tmp", "cache", "state", "bin/filter", "bin/daemon"})
    fs::create_directories(folder / name);
  std::error_code ignored;
  for (const auto& file : fs::directory_iterator(setup_.server_root, ignored)) {
    if (is_one_of(file.path().extension().native(), {".types", ".convs"}))
      fs::create_symlink(fs::absolute(file), folder / "etc" / file.path().filename());
  }
  const auto installed = fs::absolute(setup_.server_bin);
  for (const auto program : kStandardPrograms)
    fs::create_symlink(installed / program, folder / "bin" / program);
  create(folder / "etc/cupsd.conf", fmt::format(kServerConfiguration, folder.string()));
  create(folder / "etc/cups-files.conf",
         fmt::format(kFilesConfiguration, folder.string(),
                     (setup_.is_installed ? installed : folder / "bin").string(), kFileDevices));
  log_ = create(folder / "log", "");
  while (outputs_.size() < kMostRuns)
    outputs_.push_back(create(folder / fmt::format("{}.prn", outputs_.size()), ""));
}

std::string OwnCupsd::log_text() const { return content_of(log_); }

// The filters take no notice of a failed write.
void OwnCupsd::require_room() const {
  struct statvfs disk {};
  if (fstatvfs(log_.get(), &disk) == 0 && disk.f_blocks > 0 &&
      (disk.f_bavail == 0 || (disk.f_files > 0 && disk.f_favail == 0)))
    throw std::runtime_error(fmt::format(
        "{} is full, so the preview's job would be cut short; make room, or set TMPDIR to /var/tmp",
        process_.folder().parent_path().string()));
}

void OwnCupsd::require_filters() const {
  const auto text = log_text();
  for (const auto line : lines_of(text)) {
    // As _cupsFileCheck() words it, about the queue that the line starts with.
    const auto at = line.find("File \"");
    if (at != std::string_view::npos && contains(line, "not available") && contains(line, "] run") &&
        !contains(line, "] [Job"))
      throw CannotTry(std::string(line.substr(at)));
  }
}

OwnCupsd::Run::Run(OwnCupsd& cupsd, std::string_view ppd)
    : cupsd_(cupsd),
      server_(cupsd.process_.folder() / "socket"),
      slot_(cupsd.slots_taken_++),
      queue_(fmt::format("run{}", slot_)) {
  if (slot_ >= kMostRuns) throw CannotTry("there were too many trials");
  if (!cupsd.setup_.is_installed) {
    // A program with a path of its own would get past the list of standard ones.
    const LibraryPpd reading(ppd);
    if (reading.refusal() || std::ranges::any_of(reading.programs(), [](auto name) { return name != "-"; }))
      throw CannotTry("the PPD may name a program that winppd cannot keep from running");
  }
  // For a file: device, cupsdContinueJob() starts no backend.
  const auto device = fmt::format("file://{}/{}.prn", cupsd.process_.folder().string(), slot_);
  try {
    server_.change(queue_, {.ppd = ppd, .device_uri = device, .start = true});
    if (const auto& monitor = cupsd.setup_.port_monitor;
        !monitor.empty() && contains(ppd, "*cupsPortMonitor"))
      server_.change(queue_, {.port_monitor = monitor});
  } catch (const Error&) {
    cupsd.require_room();
    throw;
  }
}

void OwnCupsd::Run::add_defaults(TrialOptions& options) {
  options.add_defaults(server_.lp_options_of(queue_), server_.defaults_of(queue_));
}

void OwnCupsd::Run::print(const File& document, const std::string& user, const OptionValues& options) {
  try {
    job_ = server_.print(queue_, File::open(fmt::format("/proc/self/fd/{}", document.get())).get(), user,
                         options);
  } catch (const Error&) {
    cupsd_.require_room();
    cupsd_.require_filters();
    throw;
  }
}

OwnCupsd::Printed OwnCupsd::Run::wait(std::chrono::seconds patience) {
  for (const auto deadline = Clock::now() + patience; Clock::now() < deadline;) {
    const auto progress = server_.progress_of(queue_, job_);
    cupsd_.require_room();
    if (progress.state == IPP_JSTATE_COMPLETED) return read();
    // From 2.5 on, cupsd holds a job that has a PIN for 15 s.
    if (progress.state == IPP_JSTATE_HELD) server_.try_release(queue_, job_);
    if (progress.state >= IPP_JSTATE_STOPPED) {
      cupsd_.require_filters();
      const bool was_full = contains(cupsd_.log_text(), "No space left");
      throw std::runtime_error("CUPS's filters fail on this job: " +
                               (was_full ? "their folder is full" : progress.message));
    }
    if (cupsd_.process_.has_ended(4)) throw CannotTry("the temporary cupsd ended early");
  }
  throw std::runtime_error(
      fmt::format("a filter was stopped, as it had not finished after {} s; `preview --predict` runs none",
                  patience.count()));
}

OwnCupsd::Printed OwnCupsd::Run::read() const {
  Printed printed{File(dup(cupsd_.outputs_.at(slot_).get()))};
  printed.output.rewind();
  const auto text = cupsd_.log_text();
  const auto about_job = fmt::format("] [Job {}] ", job_);
  for (auto line : lines_of(text)) {
    if (!contains(line, about_job)) continue;
    line.remove_prefix(line.find(about_job) + about_job.size());
    if (const auto options = without_prefix(line, "argv[5]=\""); options != line)
      printed.filter_options = as_logged_by_job(options.substr(0, options.rfind('"')));
    if (const auto program = without_prefix(line, "Started filter "); program != line)
      printed.filters.push_back(fs::path(first_word(program)).filename());
  }
  return printed;
}

}  // namespace winppd

#include "queue/cupsd/kept_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <optional>

#include "attrs/base/strings.hpp"
#include "filter/job.hpp"
#include "filter/processes.hpp"
#include "queue/cupsd/helper_programs.hpp"

namespace winppd {
namespace {

namespace fs = std::filesystem;

constexpr std::array kSignals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};
constexpr int kLifeline = 3;

// For the signal handler.
volatile std::sig_atomic_t lifeline = -1, keeper = 0;

void dismiss_keeper() {
  close(lifeline);
  while (keeper > 0 && waitpid(keeper, nullptr, 0) < 0 && errno == EINTR) continue;
  lifeline = -1;
  keeper = 0;
}

void on_signal(int number) {
  dismiss_keeper();
  std::signal(number, SIG_DFL);
  std::raise(number);
}

void handle_signals(void (*handler)(int)) {
  for (const int number : kSignals) {
    if (std::signal(number, handler) == SIG_IGN) std::signal(number, SIG_IGN);
  }
}

// The folder comes last, so that its new owner cannot change what is still to be given.
void give(const fs::path& folder, Account account) {
  std::vector<fs::path> paths(fs::recursive_directory_iterator(folder), {});
  paths.push_back(folder);
  for (const auto& path : paths) {
    if (lchown(path.c_str(), account.user, account.group) != 0)
      throw_errno("cannot give away " + path.string());
  }
}

std::array<File, 2> make_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw_errno("cannot make a pipe");
  return {File(ends[0]), File(ends[1])};
}

// Orphans become the keeper's children, so this reaches every descendant.
void end_children() {
  for (pid_t ended = 0; ended >= 0; ended = waitpid(-1, nullptr, WNOHANG)) {
    if (ended > 0) continue;
    for (const pid_t child : children_of(getpid()).value_or(std::vector<pid_t>())) kill(child, SIGKILL);
    poll(nullptr, 0, 1);
  }
}

[[noreturn]] void run(std::vector<std::string>& command, std::vector<std::string>& environment) {
  constexpr rlim_t kLargestFile = rlim_t{4} << 30U;
  const rlimit limit{kLargestFile, kLargestFile};
  setrlimit(RLIMIT_FSIZE, &limit);
  sigset_t none;
  sigemptyset(&none);
  sigprocmask(SIG_SETMASK, &none, nullptr);
  close(kLifeline);
  execve(command.front().c_str(), pointers_to(command).data(), pointers_to(environment).data());
  _exit(1);
}

// Leaves the keeper only the lifeline, and the program's standard error.
bool detach(int life, int errors, const std::optional<Account>& account) {
  const int null = open("/dev/null", O_RDWR);
  return setsid() >= 0 && chdir("/") == 0 && dup2(errors, STDERR_FILENO) >= 0 &&
         dup2(null, STDIN_FILENO) >= 0 && dup2(null, STDOUT_FILENO) >= 0 && dup2(life, kLifeline) >= 0 &&
         (closefrom(kLifeline + 1), prctl(PR_SET_CHILD_SUBREAPER, 1) == 0) && (!account || account->assume());
}

// cupsd's AppArmor profile allows only /tmp and /var/tmp. The user lp may not reach root's TMPDIR, and the
// name of a socket must be short.
std::string temporary_folder() {
  constexpr std::size_t kLongestName = 60;
  std::error_code problem;
  const auto folder = fs::canonical(environment("TMPDIR", "/tmp"), problem);
  const auto& name = folder.native();
  bool is_usable = starts_with_one_of(name + '/', {"/tmp/", "/var/tmp/"}) && name.size() <= kLongestName &&
                   name.find_first_of(" #?%\n") == std::string::npos;
  for (auto part = folder; is_usable && geteuid() == 0 && part.has_relative_path(); part = part.parent_path())
    is_usable = (fs::status(part, problem).permissions() & fs::perms::others_exec) != fs::perms::none;
  return is_usable ? name : "/tmp";
}

}  // namespace

KeptProcess::KeptProcess() {
  auto name = temporary_folder() + "/winppd-preview-XXXXXX";
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : kSignals) sigaddset(&signals, number);
  sigprocmask(SIG_BLOCK, &signals, &old_mask_);
  if (mkdtemp(name.data()) == nullptr) {
    sigprocmask(SIG_SETMASK, &old_mask_, nullptr);
    throw_errno("cannot create " + name);
  }
  folder_ = name;
}

void KeptProcess::start(std::vector<std::string> command, std::vector<std::string> environment) {
  const auto account = account_in_place_of_root();
  auto life = make_pipe();
  auto errors = make_pipe();
  if (account) give(folder_, *account);
  const pid_t child = fork();
  if (child < 0) throw_errno("cannot start a process");
  if (child == 0) {
    if (detach(life[0].get(), errors[1].get(), account)) {
      if (fork() == 0) run(command, environment);
      close(STDERR_FILENO);
      pollfd waiting{kLifeline, POLLIN, 0};
      while (poll(&waiting, 1, -1) < 0 && errno == EINTR) continue;
      end_children();
    }
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
    _exit(0);
  }
  keeper = child;
  lifeline = life[1].release();
  errors_ = std::move(errors[0]);
  is_started_ = true;
  handle_signals(on_signal);
  sigprocmask(SIG_SETMASK, &old_mask_, nullptr);
}

bool KeptProcess::has_ended(int milliseconds) const {
  pollfd waiting{errors_.get(), 0, 0};
  return poll(&waiting, 1, milliseconds) > 0;
}

KeptProcess::~KeptProcess() {
  std::error_code ignored;
  if (is_started_) {
    dismiss_keeper();
    handle_signals(SIG_DFL);
  } else {
    fs::remove_all(folder_, ignored);
  }
  sigprocmask(SIG_SETMASK, &old_mask_, nullptr);
}

}  // namespace winppd

#include "cli/trial/kept_process.hpp"

#include <fcntl.h>
#include <grp.h>
#include <poll.h>
#include <pwd.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <optional>

#include "attrs/base/strings.hpp"
#include "filter/job.hpp"

namespace winppd::cli {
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

struct Account {
  uid_t user;
  gid_t group;
};

std::optional<Account> account_in_place_of_root() {
  if (geteuid() != 0) return std::nullopt;
  for (const char* name : {"lp", "nobody"}) {
    if (const passwd* found = getpwnam(name); found != nullptr && found->pw_uid != 0)
      return Account{found->pw_uid, found->pw_gid};
  }
  throw std::system_error(ESRCH, std::generic_category(), "there is no user lp to run it as");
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

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size() + 1);
  std::ranges::transform(texts, pointers.begin(), [](std::string& text) { return text.data(); });
  return pointers;
}

// Orphans become the keeper's children, so this reaches every descendant.
void end_children() {
  const auto own = std::to_string(getpid());
  for (pid_t ended = 0; ended >= 0; ended = waitpid(-1, nullptr, WNOHANG)) {
    if (ended > 0) continue;
    std::error_code ignored;
    for (const auto& process : fs::directory_iterator("/proc", ignored)) {
      std::string status;
      std::getline(std::ifstream(process.path() / "stat"), status, '\0');
      const auto fields = words(std::string_view(status).substr(status.rfind(')') + 1));
      if (is_digit(process.path().filename().native().front()) && fields.size() > 1 && fields[1] == own)
        kill(std::stoi(status), SIGKILL);
    }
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
         (closefrom(kLifeline + 1), prctl(PR_SET_CHILD_SUBREAPER, 1) == 0) &&
         (!account ||
          (setgroups(0, nullptr) == 0 && setgid(account->group) == 0 && setuid(account->user) == 0));
}

}  // namespace

KeptProcess::KeptProcess() {
  // The user lp may not reach root's TMPDIR, and the name of a socket must be short.
  constexpr std::size_t kLongestBase = 60;
  auto name = environment("TMPDIR", "/tmp");
  if (geteuid() == 0 || name.size() > kLongestBase || !name.starts_with('/') ||
      name.find_first_of(" #?%\n") != std::string::npos)
    name = "/tmp";
  name += "/winppd-preview-XXXXXX";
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

}  // namespace winppd::cli

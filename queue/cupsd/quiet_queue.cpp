#include "queue/cupsd/quiet_queue.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <map>
#include <set>
#include <thread>
#include <utility>

#include "attrs/base/strings.hpp"
#include "attrs/prepare/limits.hpp"
#include "winppd/reading.hpp"

namespace winppd {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr std::array kEndingSignals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};
// It stays behind if winppd is killed. Earlier releases ended it otherwise.
constexpr std::string_view kPauseStart = "Paused while winppd changes the queue";
constexpr const char* kPauseMessage =
    "Paused while winppd changes the queue. If this stays, run the same winppd command again";

bool has_our_pause(const Queue& queue) {
  return queue.is_paused && queue.state_message.starts_with(kPauseStart);
}

std::vector<Queue> with_classes(Server& server, const Queue& queue) {
  auto queues = server.classes_of(queue.name);
  queues.insert(queues.begin(), queue);
  return queues;
}

class Gate {
 public:
  Gate(Server& server, std::string name, const Journal* journal)
      : server_(server), name_(std::move(name)), journal_(journal) {}

  /// Takes over from a gate that noted these lines, so that open() can end its work. Answers whether there is
  /// any.
  bool take_over(std::string_view journal) {
    const auto queue = server_.find_queue(name_);
    if (!queue) return false;
    std::map<std::string_view, std::int64_t> paused_at;
    for (auto line : lines_of(journal)) {
      const auto step = take_word(line);
      const auto subject = take_word(line);
      if (step == "pause") paused_at[subject] = std::atoll(std::string(line).c_str());
      if (step == "held") held_before_.insert(std::atoi(std::string(subject).c_str()));
      if (step == "hold") held_by_us_.insert(std::atoi(std::string(subject).c_str()));
      holding_ = holding_ || step == "hold-new";
    }
    for (const auto& one : with_classes(server_, *queue)) {
      // cupsd does not save a class's message. A pause with another message, or at another time, is someone
      // else's.
      const bool has_lost_message = one.is_paused && one.state_message.empty() &&
                                    std::abs(one.state_changed_at - paused_at[one.name]) <= 2;
      if (has_our_pause(one) || has_lost_message) paused_.push_back({.name = one.name});
    }
    holding_ = holding_ || (journal.empty() && !paused_.empty());
    return started_ = !journal.empty() || !paused_.empty();
  }

  [[nodiscard]] bool has_paused() const { return !paused_.empty(); }
  [[nodiscard]] bool holds_jobs() const {
    return std::ranges::any_of(server_.jobs_of(name_),
                               [this](const QueuedJob& job) { return is_ours_to_release(job); });
  }

  void close(const Patience& patience) {
    const auto start = Clock::now();
    for (bool announced = false; !try_pause(); std::this_thread::sleep_for(announced ? 20ms : 2ms)) {
      DeferredSignals::stop_if_any_arrived(name_);
      if (Clock::now() - start >= std::chrono::seconds(patience.seconds)) {
        if (patience.then_interrupt) return pause();
        throw Error({"busy", name_, 0,
                     "the queue is printing, and a change would print that job again; nothing was changed. "
                     "Try later, or give --wait or --force"});
      }
      if (Clock::now() - start > 1s && !std::exchange(announced, true))
        patience.announce(fmt::format("{}: waiting up to {} s for the current job", name_, patience.seconds));
    }
  }

  /// Tries every step, and then throws if one failed.
  void open() {
    if (may_have_changed_) attempt([this] { restore_reasons(); });
    if (holding_) attempt([this] { server_.operate(IPP_OP_RELEASE_HELD_NEW_JOBS, name_); });
    if (started_) attempt([this] { release_jobs(); });
    for (const auto& queue : paused_) attempt([&] { resume(queue); });
    if (!failure_.empty())
      throw std::runtime_error(
          failure_ +
          ". The queue may be left paused or holding jobs; run this command again once cupsd answers");
    if (journal_ != nullptr) journal_->clear();
  }

 private:
  void note(std::string_view step, const auto& subject) const {
    if (journal_ != nullptr) journal_->note(fmt::format("{} {}\n", step, subject));
  }

  // Pausing a class interrupts nothing, since its jobs run on its members.
  void hold_arrivals() {
    started_ = true;
    note("start", name_);
    for (const auto& job : server_.jobs_of(name_)) {
      if (job.state == IPP_JSTATE_HELD && job.has_document && job.reason != "job-incoming")
        held_before_.insert(job.id);
    }
    for (const int job : held_before_) note("held", job);
    for (const auto& group : server_.classes_of(name_)) {
      if (!group.is_paused) pause(group);
    }
    if (std::ranges::count(before_->state_reasons, "hold-new-jobs") > 0) return;
    note("hold-new", name_);
    server_.operate(IPP_OP_HOLD_NEW_JOBS, name_);
    holding_ = true;
  }

  // Answers whether the queue may be changed now.
  bool try_pause() {
    if (!look()) return may_have_changed_ = true;
    if (!started_) hold_arrivals();
    const bool all_are_held = hold_waiting_jobs();
    if (!all_are_held || !look() || before_->is_printing) return false;
    // Last of all, so that a job would have to come and start before the very next request.
    const auto jobs = server_.jobs_of(name_);
    if (std::ranges::any_of(jobs, [this](const QueuedJob& job) { return could_start(job); })) return false;
    pause();
    return true;
  }

  // Answers whether the queue is running.
  bool look() {
    before_ = server_.queue(name_);
    return !before_->is_paused;
  }

  // cupsd's hold_new_jobs() stops neither the jobs that wait, nor one whose document is still on its way.
  // Answers whether none is left that could start.
  bool hold_waiting_jobs() {
    bool none_is_left = true;
    for (const auto& job : server_.jobs_of(name_)) {
      // It may be moved to another queue before it is released.
      if ((job.state == IPP_JSTATE_PENDING || (holding_ && is_ours_to_release(job))) &&
          held_by_us_.insert(job.id).second)
        note("hold", job.id);
      if ((job.state != IPP_JSTATE_PENDING || !server_.try_hold(name_, job.id)) && could_start(job))
        none_is_left = false;
    }
    return none_is_left;
  }

  bool could_start(const QueuedJob& job) {
    return job.state == IPP_JSTATE_PENDING || job.state == IPP_JSTATE_PROCESSING || is_about_to_arrive(job);
  }

  // A document that takes long is unlikely to end in the very moment before the pause.
  bool is_about_to_arrive(const QueuedJob& job) {
    if (job.state != IPP_JSTATE_HELD || job.asks_for_hold ||
        (job.has_document && job.reason != "job-incoming"))
      return false;
    return Clock::now() - first_seen_.try_emplace(job.id, Clock::now()).first->second < 1s;
  }

  void pause(const Queue& queue) {
    note("pause", fmt::format("{} {}", queue.name, std::time(nullptr)));
    server_.operate(IPP_OP_PAUSE_PRINTER, queue.name, kPauseMessage);
    paused_.insert(paused_.begin(), queue);
  }

  void pause() {
    pause(*before_);
    may_have_changed_ = true;
  }

  // With a new PPD, cupsd's add_printer() forgets "paused", "toner-low" and the like.
  void restore_reasons() {
    auto reasons = before_->state_reasons;
    std::erase_if(reasons, [](const std::string& reason) {
      return starts_with_one_of(reason, {"cups-missing-filter", "cups-insecure-filter"});
    });
    if (!reasons.empty() && !before_->is_printing) server_.change(name_, {.state_reasons = reasons});
  }

  // A job that its owner holds has another reason. One that still lacks a document is released by its last.
  [[nodiscard]] bool is_ours_to_release(const QueuedJob& job) const {
    return job.state == IPP_JSTATE_HELD && !job.asks_for_hold && job.has_document &&
           !held_before_.contains(job.id) && is_one_of(job.reason, {"none", "job-held-on-create"});
  }

  // cupsd's release_held_new_jobs() leaves them held.
  void release_jobs() {
    const auto release = [this](const QueuedJob& job) {
      if (is_ours_to_release(job) && !server_.try_release(name_, job.id))
        failure_ = fmt::format("{}: job {} could not be released", name_, job.id);
    };
    for (const auto& job : server_.jobs_of(name_)) {
      if (held_by_us_.erase(job.id) > 0 || holding_) release(job);
    }
    for (const auto& job : held_by_us_.empty() ? std::vector<QueuedJob>() : server_.jobs_of("")) {
      if (held_by_us_.contains(job.id)) release(job);
    }
  }

  void resume(const Queue& queue) {
    try {
      server_.operate(IPP_OP_RESUME_PRINTER, queue.name);
    } catch (const Error&) {
      // cupsd's start_printer() resumes first, and only then objects that this user may not print here.
      if (server_.queue(queue.name).is_paused) throw;
    }
    if (!queue.is_class && !queue.is_printing && !queue.state_message.empty() &&
        !queue.state_message.starts_with(kPauseStart) && !server_.queue(queue.name).is_printing)
      server_.change(queue.name, {.state_message = queue.state_message});
  }

  void attempt(const std::function<void()>& step) {
    for (const bool is_last : {false, true}) {
      try {
        return step();
      } catch (const std::runtime_error& error) {
        if (is_last) failure_ = error.what();
        if (!is_last && failure_.empty()) server_.wait_for_restart();
      }
    }
  }

  Server& server_;
  std::string name_;
  const Journal* journal_;
  std::optional<Queue> before_;
  std::vector<Queue> paused_;
  std::set<int> held_before_, held_by_us_;
  std::map<int, Clock::time_point> first_seen_;
  std::string failure_;
  bool started_ = false;
  bool holding_ = false;
  bool may_have_changed_ = false;
};

}  // namespace

DeferredSignals::DeferredSignals() {
  sigset_t ending;
  sigemptyset(&ending);
  for (const int signal : kEndingSignals) sigaddset(&ending, signal);
  pthread_sigmask(SIG_BLOCK, &ending, &before_);
}

DeferredSignals::~DeferredSignals() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

void DeferredSignals::stop_if_any_arrived(const std::string& queue) {
  sigset_t pending;
  sigpending(&pending);
  if (std::ranges::any_of(kEndingSignals, [&](int signal) { return sigismember(&pending, signal) == 1; }))
    throw Error({"interrupted", queue, 0, "interrupted; nothing was changed"});
}

Journal::Journal(Server& server, const std::string& queue, std::filesystem::path path,
                 const Announce& announce)
    : path_(std::move(path)) {
  // `status` holds the lock for a moment. With no lock, only time tells a pause that was left from one that
  // is in use.
  const auto is_in_use = [&] {
    if (path_.empty()) return has_our_pause(server.find_queue(queue).value_or(Queue()));
    file_ = File(open(path_.c_str(), O_CREAT | O_RDWR | O_APPEND | O_CLOEXEC, 0600));
    if (file_.get() < 0) throw_errno(queue + ": cannot create " + path_.string());
    struct stat status {};
    return flock(file_.get(), LOCK_EX | LOCK_NB) != 0 ||
           (fstat(file_.get(), &status) == 0 && status.st_nlink == 0);
  };
  bool is_busy = true;
  for (const auto deadline = Clock::now() + 2s; (is_busy = is_in_use()) && Clock::now() < deadline;)
    std::this_thread::sleep_for(20ms);
  if (is_busy && !path_.empty())
    throw Error({"busy", queue, 0, "another winppd command is changing this queue; nothing was changed"});
  Gate left(server, queue, this);
  if (!left.take_over(path_.empty() ? "" : read_up_to(file_.get(), limits::kBytes))) return;
  left.open();
  announce(queue + ": reopened, as an earlier winppd command was cut short");
}

Journal::~Journal() {
  if (!path_.empty() && lseek(file_.get(), 0, SEEK_END) == 0) unlink(path_.c_str());
}

void Journal::note(const std::string& line) const {
  if (!path_.empty()) write_all(file_.get(), line);
}

void Journal::clear() const {
  if (!path_.empty() && ftruncate(file_.get(), 0) != 0) throw_errno("cannot write " + path_.string());
}

bool is_left_shut(Server& server, const Queue& queue, const std::filesystem::path& journal) {
  const File file(open(journal.c_str(), O_RDONLY | O_CLOEXEC));
  if (file.get() >= 0 && flock(file.get(), LOCK_SH | LOCK_NB) != 0) return false;
  const bool holds_new_jobs = std::ranges::count(queue.state_reasons, "hold-new-jobs") > 0;
  const auto lines = file.get() >= 0 ? read_up_to(file.get(), limits::kBytes) : "";
  Gate left(server, queue.name, nullptr);
  return left.take_over(lines) && (left.has_paused() || holds_new_jobs || left.holds_jobs());
}

void while_quiet(Server& server, const std::string& name, const Patience& patience, const Journal& journal,
                 const std::function<void()>& change) {
  const DeferredSignals signals;
  Gate gate(server, name, &journal);
  try {
    gate.close(patience);
    change();
  } catch (...) {
    gate.open();
    throw;
  }
  gate.open();
}

}  // namespace winppd

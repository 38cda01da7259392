#include "queue/cupsd/quiet_queue.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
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
// It stays behind if winppd is killed.
constexpr const char* kPauseMessage =
    "Paused while winppd changes the queue; `cupsenable --release` resumes it";

class Gate {
 public:
  Gate(Server& server, std::string name, const Journal* journal)
      : server_(server), name_(std::move(name)), journal_(journal) {}

  /// Takes over from a gate that noted these lines, so that open() can end its work.
  void take_over(std::string_view journal) {
    for (auto line : lines_of(journal)) {
      const auto step = take_word(line);
      const std::string subject(trim(line));
      if (step == "pause" && server_.find_queue(subject)) paused_.insert(paused_.begin(), {.name = subject});
      if (step == "held") held_before_.insert(std::atoi(subject.c_str()));
      if (step == "hold") held_by_us_.insert(std::atoi(subject.c_str()));
      holding_ = holding_ || step == "hold-new";
      started_ = true;
    }
  }

  void close(const Patience& patience) {
    const auto start = Clock::now();
    for (bool announced = false; !try_pause(); std::this_thread::sleep_for(announced ? 20ms : 2ms)) {
      DeferredSignals::stop_if_any_arrived(name_);
      if (Clock::now() - start >= std::chrono::seconds(patience.seconds)) {
        if (patience.then_interrupt) return pause();
        throw Error({"busy", name_, 0,
                     (before_->is_paused ? std::string(kPauseMessage)
                                         : "the queue is printing, and a change would print that job again") +
                         "; nothing was changed. Try later, or give --wait or --force"});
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
    if (!failure_.empty()) {
      throw std::runtime_error(
          fmt::format("{0}. The queue may be left paused or holding jobs; run `cupsenable --release {1}`, "
                      "and `lp -i JOB -H resume` for a job that stays held",
                      failure_, name_));
    }
  }

 private:
  void note(std::string_view step, const auto& subject) const {
    if (journal_ != nullptr) journal_->note(fmt::format("{} {}\n", step, subject));
  }

  // Pausing a class interrupts nothing, since its jobs run on its members.
  void hold_arrivals() {
    started_ = true;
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
    if (!look()) return may_have_changed_ = before_->state_message != kPauseMessage;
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
      if (job.state == IPP_JSTATE_PENDING) note("hold", job.id);
      if (job.state == IPP_JSTATE_PENDING && server_.try_hold(name_, job.id)) {
        held_by_us_.insert(job.id);
      } else if (could_start(job)) {
        none_is_left = false;
      }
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
    note("pause", queue.name);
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

  // cupsd's release_held_new_jobs() leaves them held. One that still lacks a document is released by its
  // last.
  void release_jobs() {
    for (const auto& job : server_.jobs_of(name_)) {
      if (job.state != IPP_JSTATE_HELD || job.asks_for_hold || held_before_.contains(job.id)) continue;
      const bool held_on_arrival =
          holding_ && job.has_document && is_one_of(job.reason, {"none", "job-held-on-create"});
      if ((held_on_arrival || held_by_us_.contains(job.id)) && !server_.try_release(name_, job.id))
        failure_ = fmt::format("{}: job {} could not be released", name_, job.id);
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
        queue.state_message != kPauseMessage && !server_.queue(queue.name).is_printing)
      server_.change(queue.name, {.state_message = queue.state_message});
  }

  void attempt(const std::function<void()>& step) {
    try {
      step();
    } catch (const std::runtime_error& error) {
      failure_ = error.what();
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

Journal::Journal(Server& server, const std::string& queue, std::filesystem::path path)
    : path_(std::move(path)), file_(open(path_.c_str(), O_CREAT | O_RDWR | O_APPEND | O_CLOEXEC, 0600)) {
  if (file_.get() < 0) throw_errno(queue + ": cannot create " + path_.string());
  if (flock(file_.get(), LOCK_EX | LOCK_NB) != 0)
    throw Error({"busy", queue, 0, "another `winppd fix` is at work on it; nothing was changed"});
  Gate left(server, queue, nullptr);
  left.take_over(read_up_to(file_.get(), limits::kBytes));
  left.open();
  if (ftruncate(file_.get(), 0) != 0) throw_errno(queue + ": cannot write " + path_.string());
}

Journal::~Journal() { unlink(path_.c_str()); }

void Journal::note(const std::string& line) const { write_all(file_.get(), line); }

void while_quiet(Server& server, const std::string& name, const Patience& patience,
                 const std::function<void()>& change, const Journal* journal) {
  const DeferredSignals signals;
  Gate gate(server, name, journal);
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

// Keeps a queue from starting jobs. cupsd restarts the current job whenever a queue's PPD or monitor is set,
// and pausing does so too, so the pause has to fall between two jobs.
#pragma once

#include <csignal>
#include <filesystem>
#include <functional>

#include "attrs/base/file.hpp"
#include "queue/cupsd/server.hpp"

namespace winppd {

struct Patience {
  unsigned seconds = 30;
  bool then_interrupt = false;  ///< Pause after that time all the same.
  Announce announce = [](const std::string&) {};
};

/// A signal that arrives meanwhile ends the process once the last of these is destroyed.
class DeferredSignals {
 public:
  DeferredSignals();
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;
  ~DeferredSignals();

  /// Throws Error about the queue if one has arrived.
  static void stop_if_any_arrived(const std::string& queue);

 private:
  sigset_t before_{};
};

/// A locked file that says what a quiet moment does to a queue, before it does so. It stays for as long as
/// the queue may be shut. With no path there is no file, and only the queue's own message shows who paused
/// it.
class Journal {
 public:
  /// Opens the queue again if another command has left it shut. Throws Error if one is still at work.
  Journal(Server& server, const std::string& queue, std::filesystem::path path, const Announce& announce);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal();

  void note(const std::string& line) const;
  /// Once the queue is open again.
  void clear() const;

 private:
  std::filesystem::path path_;
  File file_;
};

/// Whether a command that no longer runs has left the queue or one of its classes paused, or holding jobs.
bool is_left_shut(Server& server, const Queue& queue, const std::filesystem::path& journal);

/// Runs `change` while no job prints or starts. Whatever happens, Ctrl-C included, the queue ends as it
/// was: paused or not, holding new jobs or not, and with the same jobs held.
void while_quiet(Server& server, const std::string& name, const Patience& patience, const Journal& journal,
                 const std::function<void()>& change);

}  // namespace winppd

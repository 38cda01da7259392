// A cupsd for one preview. It listens on a socket in a private folder, and its queues print into files there.
#pragma once

#include <atomic>
#include <chrono>

#include "queue/cupsd/kept_process.hpp"
#include "queue/cupsd/server.hpp"

namespace winppd {

/// CUPS's programs are missing, or cannot run here.
struct CannotTry : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Once it is made, any thread may use it.
class OwnCupsd {
 public:
  struct Setup {
    std::filesystem::path server_root;  ///< For its *.types and *.convs.
    std::filesystem::path server_bin;
    std::string port_monitor;
    /// A PPD that is only a file may name any program, so it gets CUPS's standard filters alone.
    bool is_installed = false;
  };

  struct Printed {
    File output;
    std::string filter_options;  ///< As the filters got them.
    std::vector<std::string> filters;
  };

  /// A queue that prints one job.
  class Run {
   public:
    Run(OwnCupsd& cupsd, std::string_view ppd);

    /// Adds what lp and cupsd give a job of this new queue.
    void add_defaults(TrialOptions& options);
    /// Throws Error for a document that CUPS refuses.
    void print(const File& document, const std::string& user, const OptionValues& options);
    /// Throws CannotTry if a filter is missing, and std::runtime_error if one fails or hangs.
    Printed wait(std::chrono::seconds patience);

   private:
    [[nodiscard]] Printed read() const;

    OwnCupsd& cupsd_;
    Server server_;
    std::size_t slot_;
    std::string queue_;
    int job_ = 0;
  };

  /// Throws CannotTry.
  explicit OwnCupsd(Setup setup);

 private:
  void lay_out();
  [[nodiscard]] std::string log_text() const;
  /// These two throw, since a job's bytes mean nothing then.
  void require_room() const;
  void require_filters() const;

  Setup setup_;
  KeptProcess process_;
  File log_;
  std::vector<File> outputs_;
  std::atomic<std::size_t> slots_taken_ = 0;
};

/// With no filter or port monitor of its own, as far as respelling can do that. OwnCupsd does not rely on it.
std::string without_programs(std::string ppd);

}  // namespace winppd

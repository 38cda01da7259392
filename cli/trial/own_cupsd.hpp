// A cupsd for one preview. It listens on a socket in a private folder, and its queues print into files there.
#pragma once

#include <chrono>
#include <map>

#include "cli/queue/server.hpp"
#include "cli/trial/kept_process.hpp"

namespace winppd::cli {

/// CUPS's programs are missing, or cannot run here.
struct CannotTry : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class OwnCupsd {
 public:
  struct Setup {
    std::filesystem::path server_root;  ///< For its *.types and *.convs.
    std::filesystem::path server_bin;
    std::string port_monitor;
    std::map<std::string, std::string> ppds;  ///< By queue.
  };

  /// Throws CannotTry.
  explicit OwnCupsd(const Setup& setup);

  [[nodiscard]] Server& server() { return *server_; }
  /// Throws CannotTry if a filter is missing, and std::runtime_error if one fails or hangs.
  JobProgress wait_for(const std::string& queue, int job, std::chrono::seconds patience);
  /// What the queue printed, from its start.
  [[nodiscard]] const File& output_of(const std::string& queue) const;
  /// What follows `start` in each of the log's lines about the job.
  [[nodiscard]] std::vector<std::string> logged(int job, std::string_view start) const;
  /// Why a queue's filters cannot run, or nothing.
  [[nodiscard]] std::string missing_filter() const;

 private:
  void lay_out(const Setup& setup);
  [[nodiscard]] std::string log_text() const;

  KeptProcess process_;
  File log_;
  std::map<std::string, File> outputs_;
  std::unique_ptr<Server> server_;
};

}  // namespace winppd::cli

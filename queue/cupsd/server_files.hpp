// What IPP cannot tell about a server on this machine: its folders, and what is in them.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "queue/cupsd/server.hpp"

namespace winppd {

inline constexpr std::string_view kFilterName = "winppd-filter";

struct InstalledFilter {
  std::filesystem::path path;
  bool present = false;
  std::string owner, mode;
  std::string problem;  ///< Why cupsd would not run it; empty if it would.
};

/// $CUPS_SERVERBIN, or where CUPS was built to keep its programs.
std::filesystem::path default_server_bin();

class ServerFiles {
 public:
  /// Answers nothing for a server on another machine.
  static std::optional<ServerFiles> of(const Server& server);

  [[nodiscard]] const std::filesystem::path& server_root() const { return server_root_; }
  [[nodiscard]] const std::filesystem::path& server_bin() const { return server_bin_; }
  [[nodiscard]] bool runs_as_root() const { return runs_as_root_; }
  [[nodiscard]] InstalledFilter filter() const;
  /// MaxJobs of cupsd.conf. 0 is no limit.
  [[nodiscard]] std::size_t most_jobs() const;
  /// The queue's port monitor: from printers.conf where that is readable and newer than what cupsd reports.
  [[nodiscard]] std::string monitor_of(const Queue& queue) const;
  /// Whether cupsd was killed after this file was written, and before it had saved its queues.
  [[nodiscard]] bool has_lost_change_of(const std::filesystem::path& file) const;
  /// For a raw queue only printers.conf tells, which cupsd writes up to 30 s after a change. This waits for
  /// that where jobs are at stake, and otherwise answers nothing while the file is outdated.
  [[nodiscard]] std::optional<std::string> monitor_of_raw(const Queue& queue, const Announce& announce) const;

 private:
  std::filesystem::path server_root_;
  std::filesystem::path server_bin_;
  std::filesystem::file_time_type started_;
  bool runs_as_root_ = true;
};

}  // namespace winppd

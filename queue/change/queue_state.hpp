// All that a plan needs to know of a queue.
#pragma once

#include <filesystem>

#include "queue/change/fix_record.hpp"
#include "queue/cupsd/server_files.hpp"
#include "winppd/reading.hpp"

namespace winppd {

inline constexpr std::string_view kHarmOfFilter =
    "the driver sends no PostScript, and behind the filter this backend can lose the copies and options of "
    "PDF and image jobs";

/// A queue that the filter cannot be attached to. With --all, that is no failure.
struct Unsuitable : Error {
  Unsuitable(const Queue& queue, const std::string& why)
      : Error({"unsuitable-queue", queue.name, 0, why + "; nothing was changed"}) {}
};

struct PrivateText {
  std::filesystem::path path;
  std::optional<std::string> text;
  bool is_hidden = false;  ///< It may be there, but this user cannot read it.

  [[nodiscard]] bool exists() const { return text || is_hidden; }
};

/// What only the server's own machine shows.
struct ServerSide {
  PrivateText job_template, table;
  bool is_writable = false;
  bool has_record = false;  ///< Also where it was not read.
  std::string mode = "inject";
  bool sets_job_timeout = false;  ///< winppd.conf does.
  std::string filter_problem =
      "the server is on another machine, so its filter cannot be seen from here. Run this there, or give "
      "--assume-installed";
  bool has_lost_changes = false;  ///< cupsd was killed before it had saved the last change.
};

struct QueueState {
  Queue queue;
  std::optional<std::string> ppd;
  std::string monitor;
  bool monitor_is_known = true;  ///< cupsd does not report a raw queue's.
  /// The rest is filled by QueueAdmin::look_closer().
  OptionValues defaults;
  bool keeps_colour_mode = false;  ///< As in QueueDefaults.
  ServerSide server;
  std::optional<FixRecord> record;

  [[nodiscard]] bool attached() const { return monitor == kFilterName; }
  [[nodiscard]] bool sends_postscript() const;
  /// Its jobs reach the backend as files that it may act on, which they no longer do behind the filter.
  [[nodiscard]] bool is_harmed_by_filter() const;
  /// Whether cupsd has made the queue grey again by itself, after `fix` had made it colour.
  [[nodiscard]] bool is_grey_again() const;
};

}  // namespace winppd

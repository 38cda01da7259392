// The CUPS server that CUPS_SERVER or client.conf names, through IPP. Failures throw std::runtime_error.
#pragma once

#include <cups/cups.h>

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "parity/notices/job_options.hpp"

namespace winppd {

struct Queue {
  std::string name;
  std::string device_uri;
  /// Empty for none. cupsd reports what was set when it last got a PPD for the queue, which may be outdated.
  std::string reported_monitor;
  std::vector<std::string> state_reasons;
  std::vector<std::string> members;  ///< Of a class.
  std::string state_message;
  std::string uuid;
  std::int64_t changed_at = 0, state_changed_at = 0;  ///< In seconds since the epoch.
  bool is_class = false;
  bool is_remote = false;  ///< A raw queue to another CUPS server.
  bool is_paused = false;
  bool is_temporary = false;
  bool is_printing = false;
};

struct QueuedJob {
  int id = 0;
  ipp_jstate_t state = IPP_JSTATE_PENDING;
  std::string reason, user, message;
  bool has_document = false;
  bool asks_for_hold = false;  ///< By its own job-hold-until.
};

/// One CUPS-Add-Modify-Printer request. cupsd may carry out a part of it, and reject the rest.
struct QueueChange {
  std::optional<std::string_view> ppd;
  std::optional<std::string> port_monitor;
  std::optional<std::string> device_uri;  ///< For a new queue.
  std::vector<std::string> state_reasons;
  std::optional<std::string> state_message;
  OptionValues defaults;  ///< Without their -default. An empty value removes one.
  bool remove_ppd = false;
  bool start = false;  ///< Accept and print jobs.
};

/// Tells the user what a command is waiting for, on one line.
using Announce = std::function<void(const std::string& message)>;

struct JobProgress {
  ipp_jstate_t state = IPP_JSTATE_PENDING;
  std::string message;
};

class Server {
 public:
  Server();
  explicit Server(const std::string& socket);

  /// Not classes.
  std::vector<std::string> queue_names();
  std::optional<Queue> find_queue(const std::string& name);
  Queue queue(const std::string& name);

  std::optional<std::string> find_ppd(const Queue& queue);
  std::string ppd_of(const Queue& queue);

  void change(const std::string& name, const QueueChange& change);
  void remove(const std::string& name);

  /// An operation that takes nothing but the queue, such as Pause-Printer.
  void operate(ipp_op_t operation, const std::string& name, const std::string& message = "");
  std::vector<Queue> classes_of(const std::string& name);
  /// Those that have not ended. With no name, of the whole server.
  std::vector<QueuedJob> jobs_of(const std::string& name);
  /// Unlike cupsd's hold_job(), these fail for a job that has started, and so never restart it.
  bool try_hold(const std::string& name, int job);
  bool try_release(const std::string& name, int job);
  /// By job, for those that have not ended.
  std::map<int, OptionValues> options_of_jobs(const std::string& name);
  bool try_set_option(const std::string& name, int job, const std::string& option, const std::string& value);

  /// These five are in server_printing.cpp.
  QueueDefaults defaults_of(const std::string& name);
  /// An attribute of the queue that breaks IPP's rules, so that a driverless client can make no PPD. Else
  /// empty.
  std::string invalid_attribute_of(const std::string& name);
  /// What lp(1) starts a job with: the queue's defaults, and over them the system's and the user's lpoptions.
  OptionValues lp_options_of(const std::string& name);
  /// Answers the job's number.
  int print(const std::string& name, int document, const std::string& user, const OptionValues& options);
  JobProgress progress_of(const std::string& name, int job);

  /// Connects again, and gives a cupsd that is restarting 30 s for that.
  void wait_for_restart();

  [[nodiscard]] int socket() const { return httpGetFd(connection_.get()); }
  [[nodiscard]] bool is_on_this_machine() const;

 private:
  using Message = std::unique_ptr<ipp_t, decltype(&ippDelete)>;
  static Message request_for(ipp_op_t operation, const std::string& name);
  /// Answers null for "not found".
  Message send(Message request, const std::string& name, const char* resource = "/", int upload = -1,
               int download = -1);

  bool try_set(const std::string& name, int job, const std::function<void(ipp_t*)>& add_attributes);

  std::unique_ptr<http_t, decltype(&httpClose)> connection_;
};

}  // namespace winppd

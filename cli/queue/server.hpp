// The CUPS server that CUPS_SERVER or client.conf names, through IPP. Failures throw std::runtime_error.
#pragma once

#include <cups/cups.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace winppd::cli {

struct Queue {
  std::string name;
  std::string device_uri;
  /// Empty for none. cupsd reports what was set when it last got a PPD for the queue, which may be outdated.
  std::string reported_monitor;
  std::vector<std::string> state_reasons;
  bool is_class = false;
  bool is_temporary = false;
  bool is_printing = false;
};

/// One CUPS-Add-Modify-Printer request, which cupsd carries out whole or not at all.
struct QueueChange {
  std::optional<std::string_view> ppd;
  std::optional<std::string> port_monitor;
  std::optional<std::string> device_uri;  ///< For a new queue.
  std::vector<std::string> state_reasons;
  bool remove_ppd = false;
  bool start = false;  ///< Accept and print jobs.
};

class Server {
 public:
  Server();

  /// Not classes.
  std::vector<std::string> queue_names();
  std::optional<Queue> find_queue(const std::string& name);
  Queue queue(const std::string& name);

  std::optional<std::string> find_ppd(const Queue& queue);
  std::string ppd_of(const Queue& queue);

  void change(const std::string& name, const QueueChange& change);
  void remove(const std::string& name);

  [[nodiscard]] int socket() const { return httpGetFd(connection_.get()); }
  [[nodiscard]] bool is_on_this_machine() const;

 private:
  using Message = std::unique_ptr<ipp_t, decltype(&ippDelete)>;
  static Message request_for(ipp_op_t operation, const std::string& name);
  /// Answers null for "not found".
  Message send(Message request, const std::string& name, const char* resource = "/", int upload = -1,
               int download = -1);

  std::unique_ptr<http_t, decltype(&httpClose)> connection_;
};

}  // namespace winppd::cli

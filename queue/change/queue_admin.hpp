// Reads the state of a server's queues.
#pragma once

#include "queue/change/queue_state.hpp"

namespace winppd {

class QueueAdmin {
 public:
  explicit QueueAdmin(Announce announce = [](const std::string&) {})
      : files_(ServerFiles::of(server_)), announce_(std::move(announce)) {}

  [[nodiscard]] Server& server() { return server_; }
  [[nodiscard]] const std::optional<ServerFiles>& files() const { return files_; }

  /// Throws Unsuitable for a class.
  Queue printer(const std::string& name);
  /// Its PPD and its port monitor.
  QueueState look_at(const std::string& name);
  /// Adds its defaults and the server's files.
  void look_closer(QueueState& state);
  [[nodiscard]] ServerSide side_of(const Queue& queue) const;
  /// Nothing where there is none, or it is that of an earlier queue of this name. Throws Error.
  [[nodiscard]] std::optional<FixRecord> record_of(const Queue& queue) const;

 private:
  Server server_;
  std::optional<ServerFiles> files_;
  Announce announce_;
};

}  // namespace winppd

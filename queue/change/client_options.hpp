// What a phone or a driverless laptop can ask of a queue.
#pragma once

#include "queue/change/queue_state.hpp"

namespace winppd {

struct ClientOption {
  enum class State { Works, NotInstalled, PrinterHasNone, NotConnected };

  std::string_view name;  ///< "sides", "colour", "staple", "punch", "fold", "PIN" or "account".
  State state = State::PrinterHasNone;
  std::string command;  ///< That would connect it.
};

/// For a queue whose PPD the library reads. Else none.
std::vector<ClientOption> client_options(const QueueState& state);

}  // namespace winppd

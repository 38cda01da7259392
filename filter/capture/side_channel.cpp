#include "filter/capture/side_channel.hpp"

#include <cups/sidechannel.h>
#include <poll.h>

#include <array>

#include "filter/stream/transport.hpp"

namespace winppd {
namespace {

// Answers false once no filter is left to ask.
bool answer_request() {
  cups_sc_command_t command = CUPS_SC_CMD_NONE;
  cups_sc_status_t status = CUPS_SC_STATUS_NONE;
  std::array<char, 65536> request;
  int length = request.size();
  if (cupsSideChannelRead(&command, &status, request.data(), &length, 1) != 0) return false;
  const auto reply = [command](char value) {
    cupsSideChannelWrite(command, CUPS_SC_STATUS_OK, &value, 1, 1);
  };
  if (command == CUPS_SC_CMD_GET_BIDI) {
    reply(CUPS_SC_BIDI_NOT_SUPPORTED);
  } else if (command == CUPS_SC_CMD_GET_CONNECTED) {
    reply(CUPS_SC_CONNECTED);
  } else if (command == CUPS_SC_CMD_GET_STATE) {
    reply(CUPS_SC_STATE_ONLINE);
  } else {
    status = command == CUPS_SC_CMD_DRAIN_OUTPUT ? CUPS_SC_STATUS_OK : CUPS_SC_STATUS_NOT_IMPLEMENTED;
    cupsSideChannelWrite(command, status, nullptr, 0, 1);
  }
  return true;
}

}  // namespace

void copy_and_answer(int input, int output) {
  DescriptorTransport transport(input, output);
  std::array<pollfd, 2> watched{{{input, POLLIN, 0}, {CUPS_SC_FD, POLLIN, 0}}};
  auto& [data, side] = watched;
  std::array<char, 65536> block;
  for (;;) {
    if (poll(watched.data(), watched.size(), -1) < 0) continue;
    if (data.revents != 0) {
      const std::size_t count = transport.read(block);
      if (count == 0) return;
      transport.write({block.data(), count});
    } else if (!answer_request()) {
      return transport.forward_rest();
    }
  }
}

}  // namespace winppd

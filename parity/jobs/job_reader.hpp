// Reads the device control of Windows' jobs and CUPS's, in constant memory.
#pragma once

#include "parity/jobs/device_control.hpp"

namespace winppd {

/// Reads `start`, then the descriptor `rest` if there is one. Answers each job of the stream, and none if it
/// starts with neither PostScript nor PJL.
std::vector<DeviceControl> read_jobs(std::string_view start, int rest = -1);

/// The pieces of what stands before or after the PostScript, such as the value of *JCLBegin.
std::vector<Piece> wrapper_pieces(std::string_view bytes, Place place);

}  // namespace winppd

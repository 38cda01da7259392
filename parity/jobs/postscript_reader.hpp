// The part of the job reader that follows one job's PostScript.
#pragma once

#include "filter/stream/dsc.hpp"
#include "parity/jobs/piece_sink.hpp"

namespace winppd {

/// A longer line is read as several.
inline constexpr std::size_t kLongestLine = 16'384;

/// Reads from the start of the PostScript to the job control that ends it.
void read_postscript(JobStream& stream, PieceSink& sink, DeviceControl& job);

}  // namespace winppd

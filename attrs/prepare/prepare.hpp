// The one pass before the PPD library: encoding, *Include, *Ifdef and repairs.
#pragma once

#include "attrs/prepare/document.hpp"
#include "attrs/prepare/limits.hpp"
#include "attrs/prepare/source.hpp"

namespace winppd {

/// Throws Error for what is no PPD or past a limit, and under `options.strict` for the first warning.
Document prepare(Source source, const ReadOptions& options, std::size_t warning_limit = limits::kWarnings);

}  // namespace winppd

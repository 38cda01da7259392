// The finishing menus of a driverless CUPS queue. Its IPP backend turns them into `finishings` for a printer,
// but sends another cupsd the menus' own names, which mean nothing to a vendor's PPD.
#pragma once

#include "filter/job.hpp"
#include "filter/stream/added_lines.hpp"

namespace winppd {

/// The code that the PPD's *cupsIPPFinishings give for the job's choices from those menus. It is empty for
/// most jobs. Throws std::runtime_error.
AddedLines finishing_for_menus(const Job& job);

}  // namespace winppd

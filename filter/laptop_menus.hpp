// The finishing menus of a driverless CUPS queue. Its IPP backend turns them into `finishings` for a printer,
// but sends another cupsd the menus' own names, which mean nothing to a vendor's PPD.
#pragma once

#include "attrs/model/model.hpp"
#include "filter/job.hpp"
#include "filter/log.hpp"
#include "filter/stream/added_lines.hpp"

namespace winppd {

/// The vendor's choices that the PPD's *cupsIPPFinishings give for those from the menus.
std::vector<Choice> choices_for_menus(const Model& ppd, const std::string& job_options);

/// False for most jobs, which then need not wait for the PPD.
bool names_a_laptop_menu(const Job& job);

/// The code of those choices. Where it cannot be sent, the log gets a warning, and the job prints without it.
AddedLines finishing_for_menus(const Job& job, const Model& ppd, const Log& log);

}  // namespace winppd

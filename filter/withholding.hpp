// A job that lacks its code is not printed at all, and its state says why. cupsd runs the filters once for
// each of a job's files and banners, and goes on to the next after a failure.
#pragma once

#include "filter/accounts/queue_template.hpp"
#include "filter/log.hpp"

namespace winppd {

/// Throws Withheld if another file of the job was withheld, or will be.
void require_all_files_printable(const Job& job, QueueTemplate& queue_template);

/// Says why, and answers the filter's exit status. cupsd then stops the job, keeps its files and starts the
/// next.
int withhold(const Job& job, int input, const Withheld& why, const Log& log);

}  // namespace winppd

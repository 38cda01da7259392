// Phones and driverless laptops send only IPP's standard attributes. cupsd's _ppdCacheCreateWithPPD() has a
// route for each to a vendor's feature, and this writes those routes into a PPD.
#pragma once

#include "parity/align/live_queue.hpp"
#include "parity/align/steps.hpp"

namespace winppd {

/// Grey and colour may need a default of the queue's, and what stays unconnected a note. Both go into `cure`.
void connect_options(Round& round, const CureGoal& goal, QueueCure& cure);

}  // namespace winppd

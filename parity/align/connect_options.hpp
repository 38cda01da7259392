// Phones and driverless laptops send only IPP's standard attributes. cupsd's _ppdCacheCreateWithPPD() has a
// route for each to a vendor's feature, and this writes those routes into a PPD.
#pragma once

#include "parity/align/live_queue.hpp"
#include "parity/align/steps.hpp"
#include "parity/options/vendor_features.hpp"

namespace winppd {

/// Grey and colour are left alone while the queue's default and its PPD's disagree.
bool is_colour_in_doubt(const Model& ppd, const VendorFeatures& vendors, const CureGoal& goal);

/// Grey and colour may need a default of the queue's, and what stays unconnected a note. Both go into `cure`.
void connect_options(Round& round, const CureGoal& goal, QueueCure& cure);

}  // namespace winppd

// CUPS makes copies and reverses pages in several ways. This says what comes out, whichever it took.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "parity/jobs/device_control.hpp"
#include "parity/jobs/mismatch.hpp"

namespace winppd {

/// The document's page that each page of a job shows, by the job's own labels.
std::vector<int> labelled_pages(const DeviceControl& job);

/// "ascending", "3-1" or "1-3, 1-3", as the job reader spells an order.
std::string order_text(const std::vector<int>& pages);

/// The first of `jobs`, with the copies, collation and page order of them all, in the words of a prediction.
DeviceControl on_paper(const std::vector<DeviceControl>& jobs, const std::vector<int>& pages);

/// Takes out of both jobs what is spelled otherwise and asks the printer for the same: a repeated feature, an
/// automatic tray, PageRegion for PageSize, one copy, and a prologue of Foomatic's that holds no code.
void drop_what_tells_nothing(DeviceControl& windows, DeviceControl& cups);

/// Whether only CUPS sends this, and it is what a vendor's filter makes of features that Windows' job has
/// too.
bool repeats_features(const Mismatch& difference, const DeviceControl& windows, std::string_view user);

/// Replaces the setting, or adds it.
void set_setting(DeviceControl& job, std::string_view name, std::string value);

}  // namespace winppd

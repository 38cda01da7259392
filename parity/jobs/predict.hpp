// What each system would send for a job of several pages.
#pragma once

#include "attrs/model/dialog.hpp"
#include "attrs/model/model.hpp"
#include "filter/settings/settings.hpp"
#include "parity/jobs/device_control.hpp"
#include "parity/jobs/windows_job.hpp"

namespace winppd {

struct JobRequest {
  std::string options;  ///< As a CUPS filter gets them.
  int copies = 1;
};

/// What Windows' dialog would hold: a fresh install's settings, and over them the request's.
Choices windows_choices(const Model& ppd, const JobRequest& request);

DeviceControl predict_windows(const Model& ppd, const JobRequest& request);
/// For a dialog in which driver features were set too. `request` has the CUPS options for those that have
/// one.
DeviceControl predict_windows(const Dialog& dialog, const JobRequest& request);

/// The CUPS option that asks for what a driver feature's option does, if there is one.
std::optional<std::string> cups_option_for(const DriverFeature& feature, const std::string& option);

/// Pages on a sheet and mirroring, where the request has them. Both systems do these alike.
std::vector<Piece> imposition(const JobRequest& request);

/// What pstops sends, asked of the library. `filter` holds the settings of a queue that is enabled.
DeviceControl predict_cups(const LibraryPpd& ppd, const JobRequest& request,
                           const Settings* filter = nullptr);

}  // namespace winppd

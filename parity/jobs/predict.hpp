// What each system would send for a job of several pages.
#pragma once

#include "attrs/model/model.hpp"
#include "filter/settings/settings.hpp"
#include "parity/jobs/device_control.hpp"

namespace winppd {

struct JobRequest {
  std::string options;  ///< As a CUPS filter gets them.
  int copies = 1;
};

/// What Windows' dialog would hold: a fresh install's settings, and over them the request's.
Choices windows_choices(const Model& ppd, const JobRequest& request);

DeviceControl predict_windows(const Model& ppd, const JobRequest& request);

/// What pstops sends, asked of the library. `filter` holds the settings of a queue that is enabled.
DeviceControl predict_cups(const LibraryPpd& ppd, const JobRequest& request,
                           const Settings* filter = nullptr);

/// The value of *JCLBegin or the like, decoded.
std::string wrapper_text(const Model& ppd, std::string_view keyword);

}  // namespace winppd

// CUPS's side of a preview: from a trial where one can be had, and else predicted.
#pragma once

#include "cli/ppd_input.hpp"
#include "cli/trial/job_options.hpp"
#include "parity/jobs/device_control.hpp"

namespace winppd::cli {

struct SideRequest {
  std::string options;  ///< As typed, with the copies.
  std::string document, user;
  bool only_predicts = false;
  bool shows_secrets = false;
};

struct CupsSide {
  TrialOptions options;
  DeviceControl sent;                ///< As the printer gets it, with the pages' true order.
  DeviceControl compared;            ///< The same in the words of a prediction, whoever makes the copies.
  std::vector<std::string> filters;  ///< Empty for a prediction.
  int document_pages = 0;
  std::string why_stopped;  ///< What the queue's template lacks for this job.
  std::vector<std::string> notes, secrets;
};

CupsSide cups_side(const PpdInput& input, const Model& ppd, const SideRequest& request);

}  // namespace winppd::cli

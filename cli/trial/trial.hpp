// Prints a document through CUPS's own filters, on a cupsd of our own, and reads what would reach the
// printer.
#pragma once

#include "cli/trial/job_options.hpp"
#include "cli/trial/own_cupsd.hpp"
#include "parity/jobs/device_control.hpp"

namespace winppd::cli {

struct TrialRequest {
  std::string ppd;  ///< Its text.
  OwnCupsd::Setup setup;
  /// A PPD that is only a file may name any program, so it gets CUPS's standard filters alone.
  bool is_installed = false;
  std::string user;
  std::string document;  ///< A file's name, or empty for the sample.
};

struct Trial {
  File output;
  std::string filter_options;  ///< As the filters got them.
  std::vector<std::string> filters;
  int document_pages = 0;
  std::vector<int> pages;  ///< In the order sent. Empty where only the job's own labels tell.
};

/// Adds to `options` what cupsd adds. Throws CannotTry, or std::runtime_error for a job that would fail.
Trial run_trial(const TrialRequest& request, TrialOptions& options);

}  // namespace winppd::cli

// winppd-capture: see winppd-capture(8) and backend(7).
#include <cups/backend.h>
#include <unistd.h>

#include <cstdio>

#include "filter/capture/capture.hpp"

int main(int argc, char** argv) {
  winppd::set_signals_for_cups();
  if (argc == 1) {
    std::puts(R"(direct winppd-capture "Unknown" "Store jobs for winppd verify and winppd diff")");
    return CUPS_BACKEND_OK;
  }
  auto job = winppd::Job::from_cups({argv, static_cast<std::size_t>(argc)});
  if (!job) {
    std::fputs("Usage: winppd-capture job-id user title copies options [file]\n", stderr);
    return CUPS_BACKEND_FAILED;
  }
  if (job->device_uri.empty()) job->device_uri = argv[0];
  const auto log = winppd::Log::for_cups();
  try {
    log.info("stored the job as " + winppd::capture_job(*job, STDIN_FILENO, log).string());
    return CUPS_BACKEND_OK;
  } catch (const std::exception& error) {
    log.error(error.what());
    return CUPS_BACKEND_FAILED;
  }
}

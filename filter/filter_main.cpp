// winppd-filter: see winppd-filter(8) and filter(7).
#include <unistd.h>

#include <cstdio>

#include "filter/run_filter.hpp"

// GnuTLS's opt-out (GNUTLS_SKIP_GLOBAL_INIT). libcups loads it, but a filter opens no connection.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" __attribute__((visibility("default"))) int _gnutls_global_init_skip() { return 1; }

int main(int argc, char** argv) {
  winppd::set_signals_for_cups();
  const auto job = winppd::Job::from_cups({argv, static_cast<std::size_t>(argc)});
  if (!job) {
    std::fputs("Usage: winppd-filter job-id user title copies options [file]\n", stderr);
    return 1;
  }
  return winppd::run_filter(*job, STDIN_FILENO, STDOUT_FILENO, winppd::Log::for_cups());
}

// The verbs of the command. Each has a file under verbs/, returns the exit status, and may throw.
#pragma once

#include <string>
#include <vector>

#include "cli/ppd_input.hpp"

namespace winppd::cli {

/// As diff(1).
enum ExitStatus { kFine = 0, kDifferences = 1, kTrouble = 2 };

/// The command line. Each verb reads the members that its flags fill.
struct Request {
  std::vector<PpdInput> ppds;
  ReadOptions reading;
  bool json = false;
  bool all = false;
  unsigned jobs = 0;

  std::vector<std::string> features;
  std::string attribute, option;
  bool raw = false;

  bool html = false;
  std::string fail_on = "output";
  std::vector<std::string> ignored;
  std::string baseline, output, job;

  std::vector<std::string> queues;
  std::string device;
  bool dry_run = false;
  bool force = false;
  bool assume_installed = false;
  unsigned wait_seconds = 30;
};

using Verb = ExitStatus(const Request& request);
Verb show, get, parity, align, diff, verify, enable, disable, status, setup;

}  // namespace winppd::cli

// From a job back to the options that ask CUPS for the same.
#pragma once

#include "parity/compare_values.hpp"
#include "parity/jobs/predict.hpp"

namespace winppd {

/// The entry that a feature block of either system stands for.
Fact code_of(const Piece& block, const Model& ppd);

/// The PPD's options that the job sent: its feature blocks, and the JCL options whose lines it has.
std::vector<const Entry*> options_sent(const DeviceControl& job, const Model& ppd);

/// "Custom.297x684", for a job with a custom size.
std::optional<std::string> custom_size_of(const DeviceControl& job, const Model& ppd);

struct LpOptions {
  std::vector<std::pair<std::string, std::string>> options;
  int copies = 1;
  std::vector<Mismatch> left;  ///< What CUPS then still sends differently: the job's side, and CUPS's.
};

LpOptions lp_options_for(const DeviceControl& job, const Model& ppd, const Settings* filter);

/// One option as cupsParseOptions() reads it back.
std::string job_option(std::string_view name, std::string_view value);

}  // namespace winppd

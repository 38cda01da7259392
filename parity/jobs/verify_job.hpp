// Checks a captured job against what the PPD predicts.
#pragma once

#include "attrs/model/model.hpp"
#include "parity/jobs/device_control.hpp"

namespace winppd {

struct Verdict {
  enum class Result { Matched, Differs, Unchecked };
  Result result;
  std::string subject;
  std::string expected;  ///< For Unchecked, the reason.
  std::string found;
};

std::vector<Verdict> verify_job(const DeviceControl& job, const Model& ppd);

}  // namespace winppd

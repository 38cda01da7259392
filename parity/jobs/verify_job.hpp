// Checks a captured job against what the PPD predicts.
#pragma once

#include "attrs/model/model.hpp"
#include "parity/jobs/captured_job.hpp"

namespace winppd {

struct Verdict {
  enum class Result { Matched, Differs, Unchecked };
  Result result;
  std::string subject;
  std::string expected;  ///< For Unchecked, the reason.
  std::string found;
};

std::vector<Verdict> verify_job(const CapturedJob& job, const Model& ppd);

}  // namespace winppd

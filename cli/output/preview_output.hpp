// Two predicted jobs, side by side.
#pragma once

#include "cli/output/job_output.hpp"

namespace winppd::cli {

struct Preview {
  std::string source;
  DeviceControl windows, cups;
  std::vector<Mismatch> differences;
  std::vector<std::string> notes;
};

std::string preview_text(const Preview& preview);
std::string preview_json(const Preview& preview);
std::string preview_html(const Preview& preview);

}  // namespace winppd::cli

// Windows' job and CUPS's, side by side.
#pragma once

#include "cli/output/job_output.hpp"
#include "cli/output/notice_output.hpp"
#include "queue/preview/typed_options.hpp"

namespace winppd::cli {

struct Preview {
  std::string source;
  DeviceControl windows, cups;
  std::vector<Mismatch> differences;
  std::vector<std::string> notes, left_out;
  std::vector<TypedOptions::Translation> translations;
  struct Constrained {
    std::string option, reason;
  };
  std::vector<Constrained> constrained;
  std::vector<Notice> notices;
  std::vector<TrialOption> options;
  std::vector<std::string> filters;  ///< Empty where CUPS's side is predicted.
  CureNames cure_names;
  bool has_windows_side = true;  ///< Not for a printer that Windows' PostScript driver would not drive.
  bool lists_all = false;
};

std::string preview_text(const Preview& preview);
std::string preview_json(const Preview& preview);
std::string preview_html(const Preview& preview);

}  // namespace winppd::cli

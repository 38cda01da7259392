// Of two jobs' differences, those that a person would notice, each as a sentence with its cure.
#pragma once

#include "cli/trial/job_options.hpp"
#include "filter/text/json_writer.hpp"
#include "parity/compare_values.hpp"

namespace winppd::cli {

struct Notice {
  std::string topic, sentence;
  std::string cure;  ///< A command, or empty.
};

/// The cures make the second job like the first.
struct NoticeSetting {
  std::string first, second;  ///< What to call the two.
  std::string queue = "QUEUE", ppd = "PPD";
  std::string job_file;              ///< The first's, if it was captured.
  std::vector<TrialOption> options;  ///< The second's.
  bool has_one_page = false;
};

std::vector<Notice> notices_of(const std::vector<Mismatch>& differences, const NoticeSetting& setting);

inline constexpr std::string_view kNothingNoticed =
    "Nothing differs in paper, tray, sides, colour, copies, order, finishing or account.";
std::string notices_text(const std::vector<Notice>& notices);
void write_notices(JsonWriter& json, const std::vector<Notice>& notices);

}  // namespace winppd::cli

#include "parity/align/steps.hpp"
#include "parity/checks/checks.hpp"
#include "parity/jobs/predict.hpp"

namespace winppd {
namespace {

// pdftops does not pass Collate=False on, so pstops would send a PPD's default of True all the same.
void add_collation(const Comparison& comparison, const AlignGoal& goal, std::vector<QueueDefault>& defaults) {
  const auto* feature = comparison.cups_option("Collate");
  const bool is_in_ppd = feature != nullptr && feature->default_choice == "True" &&
                         comparison.cups_choice({"Collate", "False"}) != nullptr;
  const bool is_windows_way = feature == nullptr && goal.windows_defaults && !goal.like &&
                              !contains(lower_case(options_text(goal.options)), "collate");
  if (is_in_ppd)
    defaults.push_back(
        {"Collate", "False", "if collation is the PPD's default, a PDF job cannot turn it off"});
  if (is_in_ppd || is_windows_way)
    defaults.push_back({"collate-default", "true", "copies are collated unless the job says otherwise"});
}

}  // namespace

OptionValues values_of(const std::vector<QueueDefault>& defaults) {
  OptionValues values;
  for (const auto& one : defaults) values[replace_all(one.name, "-default", "")] = one.value;
  return values;
}

std::vector<QueueDefault> queue_defaults_for(const Model& ppd, const AlignGoal& goal) {
  Comparison comparison(ppd);
  comparison.queue_defaults = goal.queue_defaults;
  std::vector<QueueDefault> defaults;
  if (comparison.cups.refusal() || !ppd.gets_postscript()) return defaults;
  if ((goal.windows_defaults || goal.like) && !goal.ignored.contains("collate"))
    add_collation(comparison, goal, defaults);
  // Of the filters, only pdftopdf reads this spelling.
  if (!goal.ignored.contains("pdf-order") && !checks::pdf_order(comparison).empty())
    defaults.push_back({"output-order-default", "normal", "CUPS would reverse the pages of a PDF twice"});
  if (!goal.ignored.contains("queue-color") && !checks::queue_color(comparison).empty())
    defaults.push_back({"print-color-mode-default", "color", "cupsd would make this printer print grey"});
  return defaults;
}

}  // namespace winppd

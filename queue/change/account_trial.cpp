#include "queue/change/account_trial.hpp"

#include <fmt/core.h>

#include <set>

#include "filter/accounts/vendor_option.hpp"
#include "filter/queue_ppd.hpp"
#include "filter/stream/marker_stage.hpp"
#include "queue/cupsd/trial.hpp"

namespace winppd {
namespace {

// Whether each marker comes out of the queue's own filters, at a place that the printer heeds.
bool markers_arrive(const ServerFiles& files, const Model& ppd, const std::vector<Marker>& markers) {
  std::set<std::string> missing;
  MarkerRules rules{.is_for_postscript = ppd.gets_postscript()};
  for (const auto& marker : markers) {
    const auto& feature = marker.feature;
    const auto option = VendorOption::named(ppd, feature).front();
    missing.insert(feature);
    for (const auto& place : option.places()) {
      const auto note = [&missing, feature] { return std::to_string(missing.erase(feature)); };
      if (place.is_heeded)
        rules.lines.push_back(
            {.start = option.line_with_marker(place), .behind = place.behind, .replacement = note});
    }
  }
  Trials trials({.server_root = files.server_root(), .server_bin = files.server_bin(), .is_installed = true},
                "user", "");
  TrialOptions options("");
  const auto trial =
      trials.run(with_markers(ppd.document().untouched, markers), options, Trials::Defaults::OfNewQueue);
  const File sink = File::in_memory();
  DescriptorTransport job(trial.printed.output.get(), sink.get());
  MarkerStage(job, rules).forward_rest();
  return missing.empty();
}

}  // namespace

void try_markers(const ServerFiles& files, const std::string& queue, QueuePlan& plan) try {
  const Model ppd = model_of_queue_ppd({plan.cure.text, queue});
  if (markers_arrive(files, ppd, plan.untried_markers)) return;
  throw Error(
      {"no-account-option", queue, 0,
       fmt::format("the PPD has {}, but its driver sends the printer no code for it; nothing was changed. "
                   "`winppd setup --like` takes the code's lines from a job that Windows printed",
                   plan.untried_markers.front().feature)});
} catch (const CannotTry& reason) {
  plan.notes.push_back(fmt::format(
      "The account option could not be tested, as {}. If a job gets no code, it will stop and say so.",
      reason.what()));
}

}  // namespace winppd

#include "queue/change/queue_state.hpp"

#include "filter/job.hpp"
#include "filter/queue_ppd.hpp"
#include "parity/align/live_queue.hpp"
#include "parity/options/vendor_features.hpp"
#include "queue/change/own_lines.hpp"

namespace winppd {

bool QueueState::sends_postscript() const {
  try {
    return !ppd || model_of_queue_ppd({*ppd, queue.name}).gets_postscript();
  } catch (const Error&) {
    return true;  // Nothing says otherwise.
  }
}

bool QueueState::is_harmed_by_filter() const {
  return !is_stream_backend(queue.device_uri) && !sends_postscript();
}

// cupsd does that only when the PPD changes. With the PPD as `fix` left it, grey is the administrator's
// choice.
bool QueueState::is_grey_again() const {
  if (keeps_colour_mode || !record || !ppd || value_in(defaults, kColourMode) != "monochrome") return false;
  const auto own = record->defaults.find(kColourMode);
  const bool was_colour = value_in(record->flags.options, kColourMode) == "color" ||
                          (own != record->defaults.end() && own->second.after.back() == "color");
  if (!was_colour || without_filter_lines(*ppd) == record->cured.back()) return false;
  const Model model = model_of_queue_ppd({*ppd, queue.name});
  return cupsd_imposes_grey(model) && VendorFeatures(model).is_met(model.defaults(), {kColourMode, "color"});
}

}  // namespace winppd

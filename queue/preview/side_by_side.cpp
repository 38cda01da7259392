#include "queue/preview/side_by_side.hpp"

#include "attrs/base/in_order.hpp"
#include "attrs/model/selection.hpp"
#include "attrs/prepare/keywords.hpp"
#include "filter/queue_ppd.hpp"
#include "parity/checks/comparison.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/jobs/on_paper.hpp"
#include "parity/notices/causes.hpp"
#include "parity/options/vendor_features.hpp"
#include "queue/change/own_lines.hpp"
#include "queue/change/plan.hpp"

namespace winppd {
namespace {

using From = TrialOption::Origin;

// A Windows user would choose the vendor's own option. Only cupsd knows which it has mapped to.
std::vector<std::string> as_for_windows(const Model& ppd, std::vector<std::string> typed,
                                        const TrialOptions& options, const std::vector<IdleOption>& idle) {
  const auto is_typed = [&](const char* name) { return options.is_typed(name); };
  const bool has_mapped = std::ranges::any_of(
      std::array{"finishings", "output-bin", "print-quality", "media-col", "page-delivery"}, is_typed);
  for (const auto& [name, value, origin] : options.all()) {
    const bool is_meant =
        meaning_of(name).has(kColourSwitch)
            ? is_typed("print-color-mode")
            : has_mapped ||
                  (is_typed("print-color-mode") &&
                   VendorFeatures(ppd).selected_by({kColourMode, options.find(kColourMode)->value}) ==
                       choices_for(ppd, job_option(name, value)));
    if (origin == From::Mapped && is_meant && name != "cupsPrintQuality")
      typed.push_back(job_option(name, value));
  }
  for (const auto& one : idle) {
    for (const Choice choice : one.choices)
      typed.push_back(job_option(ppd.key(choice).keyword, ppd.key(choice).option));
  }
  if (is_typed("output-order"))
    typed.push_back(job_option("outputorder", options.find("output-order")->value));
  return typed;
}

bool is_a_typed_code(const TrialOption& option) {
  return option.origin == From::Typed && is_custom_value(option.value) &&
         meaning_of(option.name).topic == Topic::Account;
}

DeviceControl windows_side(const TypedOptions& typed, const CupsSide& cups) {
  const int copies =
      cups.options.is_typed("copies") ? std::atoi(cups.options.find("copies")->value.c_str()) : 1;
  auto job = predict_windows(typed.dialog, {typed.for_cups, std::max(copies, 1)});
  if (cups.document.pages > 0) set_setting(job, "pages", std::to_string(cups.document.pages));
  if (cups.document.pages == 1) set_setting(job, "page order", "ascending");
  return job;
}

// The notices of a fresh preview once the remedy is applied.
std::vector<Notice> notices_after(const Remedy& remedy, const SideFinder& finder,
                                  std::vector<std::string> typed, TrialOptions options) {
  const QueueState state = finder.state();
  auto text = without_filter_lines(state.ppd.value());
  for (const auto& [name, value] : remedy.way == Remedy::Way::Fix ? OptionValues() : remedy.options) {
    options.set(name, value, From::Typed);
    if (!value.empty()) typed.push_back(job_option(name, value));
    if (value.empty()) options.set(name, value_in(state.defaults, name), From::Queue);
  }
  if (remedy.way == Remedy::Way::Fix) {
    const auto plan =
        plan_change(state, {.flags = {.windows_defaults = remedy.windows_defaults, .options = remedy.options},
                            .assumes_filter = true});
    text = plan.cure.text;
    for (const auto& [name, value] : plan.defaults) {
      const auto* present = options.find(name);
      if (present == nullptr || present->origin >= From::Queue) options.set(name, value, From::Queue);
    }
  }
  const Model ppd = model_of_queue_ppd({text, "the PPD"});
  return SideBySide(ppd, typed, finder.with(ppd, std::move(options)), {}).notices;
}

}  // namespace

SideBySide::SideBySide(const Model& ppd, const std::vector<std::string>& typed, const CupsSide& cups,
                       const Secrets& secrets)
    : masks(secrets.with(ppd, options_text(cups.options.to_send()))
                .with(cups.secrets)
                .with(std::vector{cups.sent})),
      idle(idle_options(ppd, cups.options)),
      windows_options(ppd, windows_choices(ppd, {}), as_for_windows(ppd, typed, cups.options, idle)),
      windows(windows_side(windows_options, cups)) {
  masks = masks.with(std::vector{windows});
  if (cups.document.control) masks = masks.with(std::vector{*cups.document.control});
  auto first = windows;
  auto second = cups.compared;
  drop_what_tells_nothing(first, second);
  differences = masks.in(without_document(compare_jobs(first, second)));
  windows = masks.in(std::move(windows));

  auto document = cups.document;
  if (document.control) document.control = masks.in(std::move(*document.control));
  auto noticeable = without_features(differences, idle_features(first, second));
  // A vendor's filter repeats the features, as its plug-in does in Windows.
  std::erase_if(noticeable, [&](const Mismatch& one) {
    return !is_for_pscript(ppd) || (ppd.has_vendor_filter() && repeats_features(one, first, cups.user));
  });
  // Windows has no custom values. There, a user would type such a code into the vendor's plug-in.
  if (std::ranges::any_of(cups.options.all(), is_a_typed_code))
    std::erase_if(noticeable, [](const Mismatch& one) { return causes::topic_of(one) == Topic::Account; });
  notices = notices_for({ppd, cups.options, document, cups.sent, noticeable, idle});
  for (auto& notice : notices) notice.sentence = masks.text(notice.sentence);
}

void find_cures(std::vector<Notice>& notices, const SideFinder& finder, const std::vector<std::string>& typed,
                const TrialOptions& options) {
  const auto count_in = [](const std::vector<Notice>& list, Topic topic) {
    return std::ranges::count(list, topic, &Notice::topic);
  };
  const auto cures = [&](const Remedy& remedy, Topic topic) {
    try {
      const auto left = notices_after(remedy, finder, typed, options.without(From::Mapped));
      return count_in(left, topic) < count_in(notices, topic) &&
             std::ranges::all_of(left, [&](const Notice& other) {
               return other.topic == Topic::Account ||
                      count_in(left, other.topic) <= count_in(notices, other.topic);
             });
    } catch (const Error&) {
      return false;  // `fix` or cupsd would refuse it.
    }
  };
  std::vector<Notice> tried;
  process_in_order(
      notices, 0,
      [&](Notice notice) {
        const auto found = std::ranges::find_if(notice.remedies, [&](const Remedy& remedy) {
          return finder.can_try() && cures(remedy, notice.topic);
        });
        if (found != notice.remedies.end()) notice.cure = *found;
        if (notice.for_one_job && !(finder.can_try() && cures(*notice.for_one_job, notice.topic)))
          notice.for_one_job.reset();
        if (!notice.cure && !notice.is_final)
          notice.sentence +=
              finder.can_try() ? " No default can cure this." : " No cure was tried, as no filter ran.";
        return notice;
      },
      [&](Notice& notice) { tried.push_back(std::move(notice)); });
  notices = std::move(tried);
}

}  // namespace winppd

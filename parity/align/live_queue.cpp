#include "parity/align/live_queue.hpp"

#include <fmt/core.h>

#include "attrs/prepare/keywords.hpp"
#include "attrs/prepare/prepare.hpp"
#include "filter/text/vocabulary.hpp"
#include "parity/align/aligner.hpp"
#include "parity/align/connect_options.hpp"
#include "parity/checks/checks.hpp"

namespace winppd {
namespace {

class QueueAligner {
 public:
  QueueAligner(Source source, const CureGoal& goal)
      : aligner_(std::move(source), {.follow_includes = false}, goal.ignored), goal_(goal) {
    if (goal.live)
      own_live_.emplace(prepare({*goal.live, aligner_.original().document().files.front()},
                                {.follow_includes = false}, limits::kEntries));
    cure_.queue_defaults = goal.queue_defaults;
  }

  QueueCure run() && {
    const Comparison before(live());
    const LibraryPpd& printed_by = before.cups.refusal() ? live().reading().library() : before.cups;
    const auto keep = [&](Round& round) { keep_choices(round, printed_by); };
    aligner_.align_readings();
    aligner_.run_step(keep);
    if (goal_.windows_defaults != CureGoal::WindowsDefaults::No && is_for_pscript(aligner_.original())) {
      aligner_.start_as_windows();
      if (goal_.windows_defaults == CureGoal::WindowsDefaults::Kept) aligner_.run_step(keep);
    }
    if (goal_.windows_defaults == CureGoal::WindowsDefaults::Taken)
      aligner_.run_step([this](Round& round) { start_as_windows(round); });
    if (!goal_.options.empty())
      aligner_.run_step([this](Round& round) { choose_options(round, goal_.options, cure_.queue_defaults); });
    order_pdfs();
    if (!goal_.ignored.contains("standard-option"))
      aligner_.run_step([this](Round& round) { connect_options(round, goal_, cure_); });
    keep_added_features(printed_by);
    aligner_.require_sound_header();
    return finish(printed_by);
  }

 private:
  [[nodiscard]] const Model& live() const { return own_live_ ? *own_live_ : aligner_.original(); }

  void keep_choices(Round& round, const LibraryPpd& printed_by) const {
    auto now = defaults_of(round.model.reading().library());
    for (const auto& [feature, option] : defaults_of(printed_by)) {
      const bool is_there = is_custom_value(option)
                                ? round.model.find(feature) != nullptr && takes_custom(round.model, feature)
                                : round.model.document().first({feature, option}) != nullptr;
      if (!equal_ignoring_case(now[feature], option) && is_there) make_default(round, {feature, option});
    }
    if (!goal_.live) return;
    for (const auto& option : printed_by.options()) {
      if (option.default_choice == "Unknown" && round.model.find(option.keyword) != nullptr)
        make_default(round, {option.keyword, "Unknown"});
    }
  }

  static bool takes_custom(const Model& ppd, const std::string& feature) {
    return ppd.document().first({"Custom" + feature, "True"}) != nullptr;
  }

  // lpadmin may have given a default to a feature that the last fix added.
  void keep_added_features(const LibraryPpd& printed_by) {
    const auto before = defaults_of(printed_by);
    for (const std::string name : {"Duplex", "JCLDuplex", "Collate"}) {
      const auto chosen = before.contains(name) && aligner_.original().find(name) == nullptr
                              ? live().find_choice(name, before.at(name))
                              : std::nullopt;
      const auto is_typed = [&](const auto& option) {
        return meaning_of(option.first).topic == meaning_of(name).topic;
      };
      if (chosen && !trim(live().option(*chosen).code.value).empty() &&
          aligner_.model().find_choice(name, before.at(name)) &&
          std::ranges::none_of(goal_.options, is_typed))
        aligner_.run_step([&](Round& round) { make_default(round, {name, before.at(name)}); });
    }
  }

  void start_as_windows(Round& round) {
    if (!is_for_pscript(round.model)) return;
    release_for_windows(round, cure_.queue_defaults);
    for (const auto& one : queue_defaults_for(
             round.model, {.ignored = goal_.ignored, .windows_defaults = true, .options = goal_.options})) {
      if (one.name == "collate-default") choose_options(round, {{"collate", "true"}}, cure_.queue_defaults);
    }
    std::erase_if(aligner_.result().changes,
                  [](const Change& change) { return change.what.code == "collate"; });
  }

  void order_pdfs() {
    if (goal_.ignored.contains("pdf-order") || goal_.options.contains("output-order") ||
        !is_for_pscript(aligner_.model()))
      return;
    Comparison comparison(aligner_.model());
    if (!comparison.cups.refusal() && !checks::pdf_order(comparison).empty())
      cure_.queue_defaults.emplace("output-order", "normal");
  }

  QueueCure finish(const LibraryPpd& printed_by) {
    const Model& ppd = aligner_.model();
    const Comparison after(ppd);
    if (after.cups.refusal())
      ppd.document().refuse({}, "cups-refuses", "CUPS would refuse the corrected PPD; nothing was changed");
    cure_.on_paper = paper_changes(live(), printed_by, ppd);
    cure_.defaults_changed = changed_defaults(printed_by, after.cups);
    cure_.gets_postscript = ppd.gets_postscript();
    cure_.job_timeout = std::to_string(data_of<std::uint32_t>({ppd}, "SuggestedJobTimeout"));
    auto& result = aligner_.result();
    result.secrets =
        result.secrets.with(live(), options_text(goal_.options) + options_text(goal_.queue_defaults));
    static_cast<Alignment&>(cure_) = std::move(result);
    return std::move(cure_);
  }

  Aligner aligner_;
  const CureGoal& goal_;
  std::optional<Model> own_live_;
  QueueCure cure_;
};

}  // namespace

QueueCure cure_queue(Source source, const CureGoal& goal) {
  return QueueAligner(std::move(source), goal).run();
}

bool cupsd_imposes_grey(const Model& ppd) {
  return ppd.reading().library().fields().color_device && ppd.find("ColorModel") != nullptr &&
         ppd.fact("DefaultColorModel").value != "RGB";
}

}  // namespace winppd

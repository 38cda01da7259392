

#include "attrs/prepare/prepare.hpp"
#include "cli/output/preview_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/verb.hpp"
#include "filter/accounts/markers.hpp"
#include "parity/checks/comparison.hpp"
#include "queue/change/queue_outlook.hpp"
#include "queue/preview/side_by_side.hpp"

namespace winppd::cli {
namespace {

struct PreviewVerb {
  PpdArguments ppds;
  std::vector<std::string> job_options;
  std::string document, user;
  unsigned copies = 0;
  bool json = false, html = false, all = false, predict = false;
  Secrets secrets;

  void declare(Flags& flags) {
    flags.add_ppds("PPD", ppds, "The printer's PPD");
    flags.add("-o,--option", job_options, "NAME=VALUE",
              "A job option, as for lp, or one of Windows', such as %PagePerSheet=2");
    flags.add("-n,--copies", copies, "COPIES", "The number of copies").between(1, 9999);
    const Flag file = flags.add(
        "--document", document, "FILE",
        "Try this PDF, PostScript or text file in place of the sample of three pages. Nothing is printed");
    flags.add("--user", user, "NAME",
              "Make the trial job as this user, to see what the queue's template adds for them");
    flags.add("--predict", predict, "Run no filter, and predict what pstops would send").excludes(file);
    flags.add("--all", all, "List every difference, both jobs and all notes");
    flags.add("--html", html, "Write one self-contained page").excludes(flags.add_json(json));
    flags.add_show_secrets(secrets.shown);
  }
  [[nodiscard]] ExitStatus run() const;
};

// The option that was asked for is the one to call constrained.
void note_conflicts(const Dialog& dialog, Preview& preview) {
  const Model& ppd = dialog.ppd();
  const auto fresh = windows_choices(ppd, {});
  for (auto [option, reason] : ppd.constraints().conflicts(dialog.choices())) {
    if (ppd.features()[option.feature].is_installable ||
        (fresh[option.feature] == option.option && !ppd.features()[reason.feature].is_installable))
      std::swap(option, reason);
    preview.constrained.push_back({choices_text(ppd, {option}), choices_text(ppd, {reason})});
  }
}

ExitStatus PreviewVerb::run() const {
  const PpdInput input = only_ppd(ppds);
  auto ppd = read_and_warn(input, ppds.reading);
  const std::string text(ppd->document().untouched);
  // Windows has no marker.
  if (!marked_features(text).empty())
    ppd = std::make_unique<const Model>(
        prepare({without_markers(text), input.name}, input.restrict(ppds.reading)));
  const auto queue = input.kind == PpdInput::Kind::Queue ? input.name : "";
  auto typed = with_menus_translated(*ppd, job_options);
  if (typed != job_options && (queue.empty() || !filter_settings_of(queue))) typed = job_options;
  const auto for_cups = TypedOptions(*ppd, windows_choices(*ppd, {}), typed).for_cups +
                        (copies > 0 ? " copies=" + std::to_string(copies) : "");
  SideFinder finder(*ppd, text, {queue, for_cups, document, user, predict, secrets.shown});
  const CupsSide cups = finder.as_it_is();
  SideBySide sides(*ppd, typed, cups, secrets);
  find_cures(sides.notices, finder, typed, cups.options);

  const Secrets& masks = sides.masks;
  Preview preview{.source = input.name,
                  .windows = sides.windows,
                  .cups = masks.in(cups.sent),
                  .differences = sides.differences,
                  .notes = sides.windows_options.notes,
                  .left_out = cups.left_out,
                  .translations = sides.windows_options.translations,
                  .notices = sides.notices,
                  .options = cups.options.all(),
                  .filters = cups.filters,
                  .lists_all = all};
  if (input.kind == PpdInput::Kind::Queue) preview.cure_names.queue = input.name;
  for (auto& option : preview.options) option.value = masks.value(option.name, option.value);
  note_conflicts(sides.windows_options.dialog, preview);
  if (!cups.why_stopped.empty()) {
    std::erase_if(preview.notices, [](const Notice& notice) { return notice.topic == Topic::Account; });
    preview.notices.insert(preview.notices.begin(),
                           {.topic = Topic::Account,
                            .sentence = "CUPS would stop this job: " + cups.why_stopped + ".",
                            .differences = 1});
    preview.differences.push_back({setting_called("the job"), "prints", "stops"});
  }
  if (cups.options.find("job-password") != nullptr && !cups.sends_pin && !contains(text, kOffersPin))
    preview.notices.insert(
        preview.notices.begin(),
        {.topic = Topic::Account,
         .sentence = secure_print_of(*ppd)
                         ? "The PIN does nothing, so the job prints at once. `winppd fix --pin` turns secure "
                           "print on."
                         : "The PIN does nothing, so the job prints at once. The PPD has no option for "
                           "secure print, but a template can send a PIN; see winppd.job(5)."});
  std::ranges::copy(cups.notes, std::back_inserter(preview.notes));
  if (!is_for_pscript(*ppd)) {
    preview.has_windows_side = false;
    preview.notes.push_back("Windows' side is not what this printer gets: " + why_not_compared(*ppd) + ".");
    preview.left_out.insert(preview.left_out.begin(), "Windows' real job, since " + why_not_compared(*ppd));
  }
  for (auto& note : preview.notes) note = masks.text(note);
  for (auto& [option, reason] : preview.constrained) {
    for (auto* part : {&option, &reason}) *part = masks.text(*part);
  }

  const auto write = html ? preview_html : preview_text;
  print(json ? preview_json(preview) : write(preview));
  return preview.differences.empty() ? kFine : kDifferences;
}

}  // namespace

Verb preview() {
  return {"preview", "Show what Windows and CUPS would each tell the printer for a job",
          "-d office -o sides=two-sided-long-edge -n 2", declare<PreviewVerb>};
}

}  // namespace winppd::cli

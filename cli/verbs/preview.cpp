

#include "attrs/library/job_options.hpp"
#include "attrs/model/custom_values.hpp"
#include "cli/output/preview_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/trial/cups_side.hpp"
#include "cli/verb.hpp"
#include "parity/checks/comparison.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/jobs/on_paper.hpp"

namespace winppd::cli {
namespace {

struct Options {
  PpdArguments ppds;
  std::vector<std::string> job_options;
  std::string document, user;
  unsigned copies = 0;
  bool json = false, html = false, all = false, predict = false;
  Secrets secrets;

  void declare(Flags& flags) {
    flags.add_ppds("PPD", ppds, "The printer's");
    flags.add("-o,--option", job_options, "NAME=VALUE",
              "A job option, as for lp, or one of Windows', such as %PagePerSheet=2");
    flags.add("-n,--copies", copies, "COPIES", "The number of copies").between(1, 9999);
    const Flag file = flags.add("--document", document, "FILE",
                                "Print this PDF, PostScript or text, and not a sample of three pages");
    flags.add("--user", user, "NAME",
              "Print as this user, whose lines of the queue's template are then shown");
    flags.add("--predict", predict, "Run no filter, and predict what pstops would send").excludes(file);
    flags.add("--all", all, "List the blocks that have no code too");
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

// Only cupsd knows which of the PPD's options these standard ones mean, and a Windows user would choose
// those.
std::vector<std::string> with_mapped(std::vector<std::string> typed, const TrialOptions& options) {
  const auto is_typed = [&](const char* name) {
    return options.find(name) != nullptr && options.find(name)->origin == TrialOption::Origin::Typed;
  };
  if (std::ranges::none_of(std::array{"finishings", "output-bin", "print-quality"}, is_typed)) return typed;
  for (const auto& [name, value, origin] : options.all()) {
    if (origin == TrialOption::Origin::Mapped && !is_one_of(name, {"ColorModel", "cupsPrintQuality"}))
      typed.push_back(job_option(name, value));
  }
  return typed;
}

DeviceControl windows_side(const TypedOptions& typed, const CupsSide& cups) {
  const auto* copies = cups.options.find("copies");
  const bool is_typed = copies != nullptr && copies->origin == TrialOption::Origin::Typed;
  auto job = predict_windows(typed.dialog,
                             {typed.for_cups, is_typed ? std::max(std::atoi(copies->value.c_str()), 1) : 1});
  if (cups.document_pages > 0) set_setting(job, "pages", std::to_string(cups.document_pages));
  if (cups.document_pages == 1) set_setting(job, "page order", "ascending");
  return job;
}

Secrets secrets_of(const Options& options, const Model& ppd, const CupsSide& cups) {
  auto known = custom_secrets(ppd, options_text(cups.options.to_send()));
  if (const auto* password = cups.options.find("job-password")) known.push_back(password->value);
  return options.secrets.with(known).with(cups.secrets);
}

void add_notices(Preview& preview, const PpdInput& input, const CupsSide& cups) {
  const bool is_queue = input.kind == PpdInput::Kind::Queue;
  const NoticeSetting setting{.first = "Windows",
                              .second = "CUPS",
                              .queue = is_queue ? input.name : "QUEUE",
                              .ppd = (is_queue ? "-d " : "") + shell_word(input.name),
                              .options = preview.options,
                              .has_one_page = cups.document_pages == 1};
  preview.notices = notices_of(
      without_subjects(preview.differences, idle_features(preview.windows, preview.cups)), setting);
  if (!cups.why_stopped.empty()) {
    preview.notices.insert(preview.notices.begin(),
                           {"Account", "CUPS would stop this job: " + cups.why_stopped + "."});
    preview.differences.push_back({"the job", "prints", "stops"});
  }
}

ExitStatus Options::run() const {
  const PpdInput input = only_ppd(ppds);
  const auto ppd = read_and_warn(input, ppds.reading);
  const auto fresh = windows_choices(*ppd, {});
  const auto for_cups = TypedOptions(*ppd, fresh, job_options).for_cups +
                        (copies > 0 ? " copies=" + std::to_string(copies) : "");
  const CupsSide cups = cups_side(input, *ppd, {for_cups, document, user, predict, secrets.shown});
  const TypedOptions typed(*ppd, fresh, with_mapped(job_options, cups.options));
  const auto windows = windows_side(typed, cups);
  const Secrets masks = secrets_of(*this, *ppd, cups);
  Preview preview{.source = input.name,
                  .windows = masks.in(windows),
                  .cups = masks.in(cups.sent),
                  .differences = masks.in(without_document(compare_jobs(windows, cups.compared))),
                  .notes = typed.notes,
                  .translations = typed.translations,
                  .options = cups.options.all(),
                  .filters = cups.filters,
                  .lists_all = all};
  for (auto& option : preview.options) option.value = masks.value(option.name, option.value);
  note_conflicts(typed.dialog, preview);
  add_notices(preview, input, cups);
  std::ranges::copy(cups.notes, std::back_inserter(preview.notes));
  if (!is_for_pscript(*ppd))
    preview.notes.push_back("Windows' side is not what this printer gets: " + why_not_compared(*ppd) + ".");
  for (auto& note : preview.notes) note = masks.text(note);
  const auto text = html ? preview_html : preview_text;
  print(json ? preview_json(preview) : text(preview));
  return preview.differences.empty() ? kFine : kDifferences;
}

}  // namespace

Verb preview() {
  return {"preview", "Show what Windows and CUPS would each tell the printer for a job",
          "-d office -o sides=two-sided-long-edge -n 2", declare<Options>};
}

}  // namespace winppd::cli

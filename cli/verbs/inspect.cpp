#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "cli/job_input.hpp"
#include "cli/output/job_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/verb.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/jobs/secrets.hpp"

namespace winppd::cli {
namespace {

struct InspectVerb {
  std::string job;
  PpdArguments ppds;
  bool json = false;
  Secrets secrets;

  void declare(Flags& flags) {
    flags.add("JOB", job, "", "A job as the printer got it. If it is a PCL job, only its PJL lines are read")
        .required();
    flags.add_ppds("--ppd", ppds,
                   "Also print the lp options that would make CUPS send the same settings with this PPD");
    flags.add_json(json);
    flags.add_show_secrets(secrets.shown);
  }
  [[nodiscard]] ExitStatus run() const;
};

List arguments_of(const LpOptions& lp, const Secrets& secrets) {
  List arguments;
  if (lp.copies > 1) arguments = {"-n", std::to_string(lp.copies)};
  for (const auto& [name, value] : lp.options)
    arguments.insert(arguments.end(), {"-o", job_option(name, secrets.value(name, value))});
  return arguments;
}

std::string job_text(const DeviceControl& job) {
  Table table;
  for (const auto& piece : job.pieces) {
    auto place =
        std::string(place_name(piece.place)) + (piece.page > 0 ? " " + std::to_string(piece.page) : "");
    if (piece.part == Part::Setting && piece.place == Place::Trailer) place = "whole job";
    table.add({{place, Style::Dim},
               {abbreviate(guess_utf8(piece_text(piece)), 200)},
               {abbreviate(guess_utf8(join(words(piece.code), " ")), 60), Style::Dim}});
  }
  return table.text();
}

std::string lp_text(const LpOptions& lp, const Secrets& secrets) {
  std::string text = "\n";
  if (!lp.left.empty())
    text += "No option gives:\n" + mismatch_table(secrets.in(lp.left), "job", "CUPS") + "\n";
  std::string command = "lp";
  for (const auto& argument : arguments_of(lp, secrets)) command += " " + shell_word(argument);
  return text + "To ask CUPS for the same:\n  " + styled(command) + "\n";
}

ExitStatus InspectVerb::run() const {
  const auto jobs = read_job_file(job);
  std::optional<LpOptions> lp;
  Secrets masks = secrets.with(jobs);
  if (!ppds.inputs.empty()) {
    const PpdInput input = only_ppd(ppds);
    const auto filter = filter_of(input);
    const auto ppd = read_and_warn(input, ppds.reading);
    masks = masks.with(*ppd);
    lp = lp_options_for(jobs.front(), *ppd, filter ? &*filter : nullptr);
  }
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    if (!json) {
      print(styled(jobs.size() == 1 ? job : fmt::format("{}, job {} of {}", job, i + 1, jobs.size()),
                   Style::Bold) +
            "\n" + job_text(masks.in(jobs[i])));
      continue;
    }
    JsonWriter record;
    record.key("source").string(job).key("job").number(static_cast<std::int64_t>(i + 1));
    write_job(record, masks.in(jobs[i]));
    if (lp && i == 0) {
      record.key("lp").strings(arguments_of(*lp, masks));
      write_mismatches(record.key("no_option"), masks.in(lp->left), "job", "cups");
    }
    print(record.finish());
  }
  if (!jobs.front().is_postscript) print_note("The job is not PostScript, so only its PJL was read.\n");
  if (lp && !json) print(lp_text(*lp, masks));
  return kFine;
}

}  // namespace

Verb inspect() {
  return {"inspect", "Show what a job tells the printer besides its pages", "windows.prn --ppd printer.ppd",
          declare<InspectVerb>};
}

}  // namespace winppd::cli

#include <fmt/core.h>

#include <future>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/prepare.hpp"
#include "cli/output/job_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/verb.hpp"
#include "filter/text/json_writer.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/job_reader.hpp"
#include "cli/output/fold.hpp"

namespace winppd::cli {
namespace {

struct Options {
  PpdArguments ppds;
  bool json = false, all = false;
  Secrets secrets;

  void declare(Flags& flags) {
    flags.add_ppds("FILES", ppds, "A B: two PPDs, or two jobs");
    flags.add_json(json);
    flags.add("--all", all, "Compare the names, users, dates and numbers of jobs too");
    flags.add_show_secrets(secrets.shown);
  }
  [[nodiscard]] ExitStatus run() const;
};

struct Side {
  std::vector<DeviceControl> jobs;
  std::unique_ptr<Model> ppd;
};

Side read_side(const PpdInput& named, const PpdArguments& ppds) {
  const PpdInput input = one_ppd(named, ppds.model);
  Side side;
  Source source;
  if (input.kind != PpdInput::Kind::File) {
    source = input.load();
  } else {
    // It may be a pipe, so what tells a PPD from a job is kept.
    constexpr std::size_t kEnoughToTell = 65'536;
    const File file = open_input(input.name);
    try {
      source = {read_up_to(file.get(), kEnoughToTell), input.name};
      if (!read_jobs(source.bytes).empty() || source.bytes.starts_with('\x1b'))
        side.jobs = read_jobs(source.bytes, file.get());
    } catch (const std::system_error& error) {
      throw Error({"unreadable", input.name, 0, error.what()});
    }
    if (!side.jobs.empty()) return side;
    source.bytes += Source::from_descriptor(file.get(), input.name).bytes;
    if (input.name != "-") source.path = input.name;
  }
  side.ppd = std::make_unique<Model>(prepare(std::move(source), input.restrict(ppds.reading)));
  return side;
}

std::string not_compared(const Options& options, const Side& side) {
  if (side.ppd) return "entries that Windows' attributes do not cover, such as fonts and CUPS's own keywords";
  return std::string("the marks on the pages, fonts and procedure sets") +
         (options.all ? "" : "; names, users, dates and job numbers (--all)");
}

std::string as_json(const Options& options, const Side& side, const std::vector<Mismatch>& mismatches) {
  JsonWriter json;
  json.key("kind").string(side.ppd ? "ppd" : "job");
  json.key("a").string(options.ppds.inputs[0].name);
  json.key("b").string(options.ppds.inputs[1].name);
  write_mismatches(json.key("differences"), mismatches, "a", "b");
  json.key("not_compared").string(not_compared(options, side));
  return json.finish();
}

std::string as_text(const Options& options, const std::vector<Mismatch>& mismatches) {
  if (mismatches.empty()) return {};
  const auto side = [](std::string_view mark, const std::optional<std::string>& value, Style style) {
    return "  " +
           styled(fmt::format("{} {}", mark, value ? abbreviate(guess_utf8(*value), 2000) : "(absent)"),
                  style) +
           "\n";
  };
  std::string text = styled("- " + options.ppds.inputs[0].name, Style::Red) + "\n" +
                     styled("+ " + options.ppds.inputs[1].name, Style::Green) + "\n\n";
  for (const auto& [subject, a, b] : mismatches)
    text += styled(subject, Style::Bold) + "\n" + side("-", a, Style::Red) + side("+", b, Style::Green);
  return text + "\n" + counted(mismatches.size(), "difference") + "\n";
}

ExitStatus Options::run() const {
  if (ppds.inputs.size() != 2)
    throw std::runtime_error("give two PPDs, or two captured jobs; see `winppd diff --help`");
  auto second = std::async([this] { return read_side(ppds.inputs[1], ppds); });
  const Side a = read_side(ppds.inputs[0], ppds);
  const Side b = second.get();
  if (a.jobs.empty() != b.jobs.empty()) {
    throw std::runtime_error(
        "one is a job and the other a PPD; compare those with `winppd verify JOB --ppd PPD`");
  }
  std::vector<Mismatch> mismatches;
  if (a.ppd) {
    for (const auto* side : {&a, &b})
      print_note(warning_lines(folded(side->ppd->document().warnings, Listing::Folded, "`winppd show --all`")));
    mismatches = compare_values(*a.ppd, *b.ppd);
    std::ranges::move(compare_job_entries(*a.ppd, *b.ppd), std::back_inserter(mismatches));
  } else {
    mismatches = compare_streams(a.jobs, b.jobs, all ? Identity::Compare : Identity::SetAside);
  }
  mismatches = secrets.in(std::move(mismatches));
  print(json ? as_json(*this, a, mismatches) : as_text(*this, mismatches));
  if (!json) print_note("Not compared: " + not_compared(*this, a) + ".\n");
  return mismatches.empty() ? kFine : kDifferences;
}

}  // namespace

Verb diff() {
  return {"diff", "Compare two PPDs by their Windows values, or two captured jobs", "windows.prn cups.prn",
          declare<Options>};
}

}  // namespace winppd::cli

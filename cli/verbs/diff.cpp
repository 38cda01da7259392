#include <fmt/core.h>

#include <future>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/prepare.hpp"
#include "cli/driver_releases.hpp"
#include "cli/output/fold.hpp"
#include "cli/output/job_output.hpp"
#include "cli/output/notice_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/verb.hpp"
#include "filter/text/json_writer.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/job_reader.hpp"
#include "parity/jobs/secrets.hpp"

namespace winppd::cli {
namespace {

constexpr std::string_view kNotComparedInPpds =
    "entries that Windows' attributes do not cover, such as fonts and CUPS's own keywords";

struct DiffVerb {
  PpdArguments ppds;
  bool json = false, all = false;
  Secrets secrets;

  void declare(Flags& flags) {
    flags.add_ppds("FILES", ppds, "A B: two PPDs, jobs, folders or driver packages");
    flags.add_json(json);
    flags.add("--all", all,
              "List blocks that have no code, and compare the jobs' names, users, dates and numbers too");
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

struct Report {
  bool is_of_ppds = false;
  std::vector<Mismatch> mismatches;
  std::vector<Notice> notices;
  CureNames cure_names;
  std::set<std::string> idle;  ///< The features that have no code in either job.
  std::string not_compared;
};

std::string not_compared(const DiffVerb& options, const Side& a, const Side& b) {
  if (a.ppd) return std::string(kNotComparedInPpds);
  const bool is_postscript = a.jobs.front().is_postscript && b.jobs.front().is_postscript;
  return std::string(is_postscript ? "the marks on the pages, fonts and procedure sets"
                                   : "all but the PJL, as a job is not PostScript") +
         (options.all ? "" : "; names, users, dates and job numbers (--all)");
}

// The cures are for CUPS, so its job counts as the second wherever it was named.
void add_notices(Report& report, const DiffVerb& options, const DeviceControl& a, const DeviceControl& b) {
  report.idle = idle_features(a, b);
  auto mismatches = without_features(report.mismatches, report.idle);
  std::array names{options.ppds.inputs[0].name, options.ppds.inputs[1].name};
  if (a.through_cups && !b.through_cups) {
    std::swap(names[0], names[1]);
    for (auto& mismatch : mismatches) std::swap(mismatch.a, mismatch.b);
  }
  report.cure_names.job_file = names[0];
  report.notices = notices_between(mismatches, names[0], names[1]);
}

std::string as_json(const DiffVerb& options, const Report& report) {
  JsonWriter json;
  json.key("kind").string(report.is_of_ppds ? "ppd" : "job");
  json.key("a").string(options.ppds.inputs[0].name);
  json.key("b").string(options.ppds.inputs[1].name);
  write_mismatches(json.key("differences"), report.mismatches, "a", "b");
  if (!report.is_of_ppds) write_notices(json, report.notices, report.cure_names);
  json.key("not_compared").string(report.not_compared);
  return json.finish();
}

std::string mismatch_text(const Mismatch& mismatch) {
  const auto side = [](std::string_view mark, const std::optional<std::string>& value, Style style) {
    return "  " +
           styled(fmt::format("{} {}", mark, value ? abbreviate(guess_utf8(*value), 2000) : "(absent)"),
                  style) +
           "\n";
  };
  return styled(mismatch.subject.text(), Style::Bold) + "\n" + side("-", mismatch.a, Style::Red) +
         side("+", mismatch.b, Style::Green);
}

std::string as_text(const DiffVerb& options, const Report& report) {
  if (report.mismatches.empty()) return {};
  std::string text = (report.is_of_ppds ? "" : notices_text(report.notices, report.cure_names) + "\n") +
                     styled("- " + options.ppds.inputs[0].name, Style::Red) + "\n" +
                     styled("+ " + options.ppds.inputs[1].name, Style::Green) + "\n\n";
  std::size_t hidden = 0;
  for (const auto& mismatch : report.mismatches) {
    const Subject& subject = mismatch.subject;
    if (!options.all && subject.part == Part::Feature && report.idle.contains(subject.key)) {
      ++hidden;
    } else {
      text += mismatch_text(mismatch);
    }
  }
  return text + "\n" + counted(report.mismatches.size(), "difference") +
         (hidden > 0 ? fmt::format(", {} of them in blocks that have no code (--all lists those)\n", hidden)
                     : "\n");
}

std::string releases_json(const DiffVerb& options, const ReleaseChanges& found) {
  JsonWriter json;
  json.key("kind").string("releases");
  json.key("a").string(options.ppds.inputs[0].name);
  json.key("b").string(options.ppds.inputs[1].name);
  json.key("pairs").objects(found.pairs, [&](const auto& pair) {
    json.key("a").string(pair.first);
    json.key("b").string(pair.second);
  });
  json.key("added").strings(found.added);
  json.key("removed").strings(found.removed);
  json.key("differences").objects(found.changes, [&](const ReleaseChanges::Change& change) {
    write_mismatch(json, change.mismatch, "a", "b");
    json.key("ppds").strings(change.ppds);
  });
  json.key("errors").strings(found.errors);
  json.key("not_compared").string(kNotComparedInPpds);
  return json.finish();
}

std::string releases_text(const DiffVerb& options, const ReleaseChanges& found) {
  constexpr std::size_t kMostNamed = 5;
  std::string text;
  for (const auto& name : found.removed) text += styled("removed: " + name, Style::Red) + "\n";
  for (const auto& name : found.added) text += styled("added: " + name, Style::Green) + "\n";
  for (auto [mismatch, ppds] : found.changes) {
    const std::size_t count = ppds.size();
    if (!options.all && count > kMostNamed) {
      ppds.resize(kMostNamed);
      ppds.push_back(fmt::format("and {} more (--all lists them)", count - kMostNamed));
    }
    text += mismatch_text(mismatch) + "  " + styled("in " + join(ppds, ", "), Style::Dim) + "\n";
  }
  return text + fmt::format("{} in {}; {} added, {} removed\n", counted(found.changes.size(), "difference"),
                            counted(found.pairs.size(), "pair"), found.added.size(), found.removed.size());
}

ExitStatus diff_releases(const DiffVerb& options) {
  const auto found = compare_releases(options.ppds, options.secrets);
  for (const auto& error : found.errors) print_error(error);
  print(options.json ? releases_json(options, found) : releases_text(options, found));
  if (!options.json) print_note(fmt::format("Not compared: {}.\n", kNotComparedInPpds));
  if (!found.errors.empty()) return kTrouble;
  return found.changes.empty() && found.added.empty() && found.removed.empty() ? kFine : kDifferences;
}

ExitStatus DiffVerb::run() const {
  if (ppds.inputs.size() != 2)
    throw std::runtime_error("give two PPDs, or two captured jobs; see `winppd diff --help`");
  if (ppds.model.empty() && std::ranges::none_of(ppds.inputs, is_one_file) &&
      std::ranges::any_of(ppds.inputs, holds_several))
    return diff_releases(*this);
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
      print_note(
          warning_lines(folded(side->ppd->document().warnings, Listing::Folded, "`winppd show --all`")));
    mismatches = compare_ppds(*a.ppd, *b.ppd);
  } else {
    mismatches = compare_streams(a.jobs, b.jobs, all ? Identity::Compare : Identity::SetAside);
  }
  const Secrets masks = a.ppd ? secrets.with(*a.ppd).with(*b.ppd) : secrets.with(a.jobs).with(b.jobs);
  Report report{.is_of_ppds = a.jobs.empty(),
                .mismatches = masks.in(std::move(mismatches)),
                .not_compared = not_compared(*this, a, b)};
  if (!report.is_of_ppds) add_notices(report, *this, a.jobs.front(), b.jobs.front());
  print(json ? as_json(*this, report) : as_text(*this, report));
  if (!json) print_note("Not compared: " + report.not_compared + ".\n");
  return report.mismatches.empty() ? kFine : kDifferences;
}

}  // namespace

Verb diff() {
  return {"diff", "Compare two PPDs or two releases of a driver by their Windows values, or two jobs",
          "windows.prn cups.prn", declare<DiffVerb>};
}

}  // namespace winppd::cli

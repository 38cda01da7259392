#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/prepare.hpp"
#include "cli/output/terminal.hpp"
#include "cli/verb.hpp"
#include "filter/text/json_writer.hpp"
#include "parity/jobs/compare_jobs.hpp"

namespace winppd::cli {
namespace {

struct Options {
  PpdArguments ppds;
  bool json = false;

  void declare(Flags& flags) {
    flags.add_ppds("FILES", ppds, "A B: two PPDs, or two jobs");
    flags.add_json(json);
  }
  [[nodiscard]] ExitStatus run() const;
};

struct Side {
  std::optional<CapturedJob> job;
  std::unique_ptr<Model> ppd;
};

Side read_side(const PpdInput& input, const ReadOptions& options) {
  Side side;
  Source source;
  if (input.kind == PpdInput::Kind::File) {
    const File file = open_input(input.name);
    source = Source::from_descriptor(file.get(), input.name);
    if (input.name != "-") source.path = input.name;
    side.job = CapturedJob::read(source.bytes, file.get());
  } else {
    source = input.load();
  }
  if (side.job) return side;
  side.ppd = std::make_unique<Model>(prepare(std::move(source), input.restrict(options)));
  print_note(warning_lines(side.ppd->document().warnings));
  return side;
}

std::string as_json(const Options& options, bool jobs, const std::vector<Mismatch>& mismatches) {
  JsonWriter json;
  json.key("kind").string(jobs ? "job" : "ppd");
  json.key("a").string(options.ppds.inputs[0].name);
  json.key("b").string(options.ppds.inputs[1].name);
  json.key("differences").objects(mismatches, [&](const Mismatch& mismatch) {
    json.key("subject").string(mismatch.subject);
    for (const auto& [name, value] : {std::pair{"a", &mismatch.a}, std::pair{"b", &mismatch.b}}) {
      if (*value) {
        json.key(name).string(**value);
      } else {
        json.key(name).null();
      }
    }
  });
  return json.finish();
}

std::string as_text(const Options& options, const std::vector<Mismatch>& mismatches) {
  if (mismatches.empty()) return {};
  const auto side = [](std::string_view mark, const std::optional<std::string>& value, Style style) {
    return "  " + styled(fmt::format("{} {}", mark, value ? guess_utf8(*value) : "(absent)"), style) + "\n";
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
  const Side a = read_side(ppds.inputs[0], ppds.reading);
  const Side b = read_side(ppds.inputs[1], ppds.reading);
  if (a.job.has_value() != b.job.has_value()) {
    throw std::runtime_error(
        "one is a job and the other a PPD; compare those with `winppd verify JOB --ppd PPD`");
  }
  const auto mismatches = a.job ? compare_jobs(*a.job, *b.job) : compare_values(*a.ppd, *b.ppd);
  print(json ? as_json(*this, a.job.has_value(), mismatches) : as_text(*this, mismatches));
  return mismatches.empty() ? kFine : kDifferences;
}

}  // namespace

Verb diff() {
  return {"diff", "Compare two PPDs by their Windows values, or two captured jobs", "windows.prn cups.prn",
          declare<Options>};
}

}  // namespace winppd::cli

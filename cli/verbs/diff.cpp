#include <fmt/core.h>

#include "attrs/base/json_writer.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/prepare/prepare.hpp"
#include "cli/output/terminal.hpp"
#include "cli/verbs.hpp"
#include "filter/captured/compare_jobs.hpp"

namespace winppd::cli {
namespace {

struct Side {
  std::optional<CapturedJob> job;
  std::optional<Model> ppd;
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
  if (!side.job)
    print_note(warning_lines(
        side.ppd.emplace(prepare(std::move(source), input.restrict(options))).document().warnings));
  return side;
}

std::string as_json(const Request& request, bool jobs, const std::vector<Mismatch>& mismatches) {
  JsonWriter json;
  json.key("kind").string(jobs ? "job" : "ppd");
  json.key("a").string(request.ppds[0].name);
  json.key("b").string(request.ppds[1].name);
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

std::string as_text(const Request& request, const std::vector<Mismatch>& mismatches) {
  if (mismatches.empty()) return {};
  const auto side = [](std::string_view mark, const std::optional<std::string>& value, Style style) {
    return "  " + styled(fmt::format("{} {}", mark, value ? guess_utf8(*value) : "(absent)"), style) + "\n";
  };
  std::string text = styled("- " + request.ppds[0].name, Style::Red) + "\n" +
                     styled("+ " + request.ppds[1].name, Style::Green) + "\n\n";
  for (const auto& [subject, a, b] : mismatches)
    text += styled(subject, Style::Bold) + "\n" + side("-", a, Style::Red) + side("+", b, Style::Green);
  return text + "\n" + counted(mismatches.size(), "difference") + "\n";
}

}  // namespace

ExitStatus diff(const Request& request) {
  if (request.ppds.size() != 2)
    throw std::runtime_error("give two PPDs, or two captured jobs; see `winppd diff --help`");
  const Side a = read_side(request.ppds[0], request.reading);
  const Side b = read_side(request.ppds[1], request.reading);
  if (a.job.has_value() != b.job.has_value()) {
    throw std::runtime_error(
        "one is a job and the other a PPD; compare those with `winppd verify JOB --ppd PPD`");
  }
  const auto mismatches = a.job ? compare_jobs(*a.job, *b.job) : compare_values(*a.ppd, *b.ppd);
  print(request.json ? as_json(request, a.job.has_value(), mismatches) : as_text(request, mismatches));
  return mismatches.empty() ? kFine : kDifferences;
}

}  // namespace winppd::cli

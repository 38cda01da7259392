#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "cli/job_input.hpp"
#include "cli/output/job_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/verb.hpp"
#include "filter/text/json_writer.hpp"
#include "parity/jobs/secrets.hpp"
#include "parity/jobs/verify_job.hpp"

namespace winppd::cli {
namespace {

struct VerifyVerb {
  std::string job;
  PpdArguments ppds;
  bool json = false;
  Secrets secrets;

  void declare(Flags& flags) {
    flags.add("JOB", job, "", "A PostScript job, as the printer got it").required();
    flags.add_ppds("--ppd", ppds, "The PPD that it was printed with");
    flags.add_json(json);
    flags.add_show_secrets(secrets.shown);
  }
  [[nodiscard]] ExitStatus run() const;
};

using Result = Verdict::Result;

std::string result_name(Result result) {
  if (result == Result::Matched) return "matched";
  return result == Result::Differs ? "differs" : "unchecked";
}

std::string as_json(const VerifyVerb& options, const std::vector<Verdict>& verdicts) {
  JsonWriter json;
  json.key("job").string(options.job);
  json.key("ppd").string(options.ppds.inputs.front().name);
  json.key("checks").objects(verdicts, [&](const Verdict& verdict) {
    json.key("subject").string(verdict.subject);
    json.key("result").string(result_name(verdict.result));
    json.key(verdict.result == Result::Unchecked ? "reason" : "expected").string(verdict.expected);
    if (verdict.result != Result::Unchecked) json.key("found").string(verdict.found);
  });
  return json.finish();
}

std::string as_text(const std::vector<Verdict>& verdicts) {
  const auto shown = [](std::string_view text, std::size_t limit) {
    return text.empty() ? "(no code)" : abbreviate(guess_utf8(text), limit);
  };
  Table table;
  for (const auto& [result, subject, expected, found] : verdicts) {
    if (result == Result::Differs) {
      table.add({{result_name(result), Style::Red}, {subject}, {"PPD: " + shown(expected, 400)}});
      table.add({{}, {}, {"job: " + shown(found, 400)}});
    } else if (result == Result::Matched) {
      table.add({{result_name(result), Style::Green}, {subject}, {shown(found, 60), Style::Dim}});
    } else {
      table.add({{result_name(result), Style::Yellow}, {subject}, {expected}});
    }
  }
  const auto count = [&](Result result) { return std::ranges::count(verdicts, result, &Verdict::result); };
  return table.text(0) + fmt::format("\n{} matched, {} differed, {} could not be checked\n",
                                     count(Result::Matched), count(Result::Differs),
                                     count(Result::Unchecked));
}

ExitStatus VerifyVerb::run() const {
  if (ppds.inputs.empty()) throw std::runtime_error("give the job's PPD with --ppd PPD or -d QUEUE");
  const auto ppd = read_and_warn(only_ppd(ppds), ppds.reading);
  const auto jobs = read_job_file(job);
  if (!jobs.front().is_postscript)
    throw Error({"not-a-job", job, 0, "not a PostScript job; `winppd inspect` shows its PJL"});
  auto verdicts = verify_job(jobs.front(), *ppd);
  const Secrets masks = secrets.with(*ppd).with(jobs);
  for (auto& verdict : verdicts) {
    for (auto* text : {&verdict.expected, &verdict.found}) *text = masks.value(verdict.subject, *text);
    verdict.subject = masks.text(verdict.subject);
  }
  if (jobs.size() > 1)
    verdicts.push_back(
        {Result::Unchecked, "further jobs", fmt::format("only the first of {} was checked", jobs.size())});
  print(json ? as_json(*this, verdicts) : as_text(verdicts));
  return std::ranges::count(verdicts, Result::Differs, &Verdict::result) > 0 ? kDifferences : kFine;
}

}  // namespace

Verb verify() {
  return {"verify", "Check a captured job against what its PPD predicts",
          "from-windows.prn --ppd printer.ppd", declare<VerifyVerb>};
}

}  // namespace winppd::cli

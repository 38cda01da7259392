// Any bytes as a job: through the inserter, and through the reader behind `verify` and `diff`.
#include "attrs/prepare/prepare.hpp"
#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/job_reader.hpp"
#include "parity/jobs/line_values.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/jobs/privacy.hpp"
#include "parity/jobs/secrets.hpp"
#include "parity/jobs/verify_job.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/memory_job.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace winppd;
  const auto job = input_bytes(data, size);
  const auto treated = test::treat(job);
  require(treated == test::treat(job, {1, size % 13 + 1, 255}), "the split into reads does not matter");
  // A job that holds our test spans already would confuse the cutting, not the inserter.
  require(contains(job, "%winppd-end") || test::cut_spans(treated.output) == job,
          "cutting the spans gives back the job");

  const AddedLines lines{.pjl = "@PJL SET A=1\n",
                         .header = "%A: 1\n",
                         .prolog = "1\n",
                         .setup = "2\n",
                         .setup_end = "3\n",
                         .pjl_end = "@PJL RESET\n"};
  const auto filled = test::treat(job, {size % 13 + 1}, &lines);
  require(contains(job, "winppd-") || test::cut_everything(filled.output) == job,
          "cutting a template's lines gives back the job");

  static const Model ppd(
      prepare({"*PPD-Adobe: \"4.3\"\n*PageSize A4: \"x\"\n*OrderDependency: 1 AnySetup *PageSize\n"
               "*ImageableArea A4: \"1 2 3 4\"\n*PaperDimension A4: \"5 6\"\n",
               "fuzz.ppd"},
              {}));
  const auto jobs = read_jobs(job);
  require(compare_streams(jobs, jobs, Identity::SetAside).empty(), "a job equals itself");
  for (const auto& control : jobs) {
    verify_job(control, ppd);
    lp_options_for(control, ppd, nullptr);
    require(Secrets().with(jobs).in(control).pieces.size() == control.pieces.size(), "masking drops nothing");
    for (const auto& piece : control.pieces) {
      for (const auto& value : values_in(piece.value)) privacy_of(value);
    }
  }
  return 0;
}

// diff notices any one change to a job's device control, and no change to its names or dates.

#include "parity/jobs/compare_jobs.hpp"
#include "parity/jobs/job_reader.hpp"
#include "tests/unit/property.hpp"

namespace winppd::test {
namespace {

/// `text` has @@ for a number. With no subject, the number is part of the job's identity.
struct Line {
  std::string text, subject;
};

const std::vector<Line> kJob{
    {"\x1b%-12345X@PJL JOB NAME=\"report @@\"\n"},
    {"@PJL SET USERNAME=\"user@@\"\n"},
    {"@PJL COMMENT printed 2026/1/@@\n"},
    {"@PJL COMMENT cost centre @@\n", "PJL COMMENT"},
    {"@PJL SET JOBATTR=\"Room=@@\"\n", "PJL JOBATTR"},
    {"@PJL SET JOBATTR=\"Floor=@@\"\n", "PJL JOBATTR"},
    {"@PJL SET HOLDKEY=\"@@\"\n", "PJL HOLDKEY"},
    {"@PJL ENTER LANGUAGE=POSTSCRIPT\n%!PS-Adobe-3.0\n%%Title: report @@\n"},
    {"%%CreationDate: 1/@@/2026\n"},
    {"%XRXaccount: @@\n", "ticket"},
    {"%%EndComments\n%%BeginFeature: *JobPatchFile 1\n@@ patch\n%%EndFeature\n", "patch"},
    {"%%BeginProlog\n(@@) setdepartment\n", "prolog code"},
    {"%%EndProlog\n%%BeginSetup\n%%BeginNonPPDFeature: WaitTimeout @@\n%%EndNonPPDFeature\n", "WaitTimeout"},
    {"%%BeginNonPPDFeature: NumCopies @@\n%%EndNonPPDFeature\n", "copies"},
    {"<</Density @@>> setpagedevice\n", "setup code"},
    {"%%BeginFeature: *InputSlot Tray@@\n%%EndFeature\n", "*InputSlot"},
    {"%%BeginFeature: *Staple On\n@@ staple\n%%EndFeature\n", "*Staple On code"},
    {"%%EndSetup\n%%Page: 1 1\n<</MediaPosition @@>> setpagedevice\n", "page code"},
    {"showpage\n%%Page: @@ 2\nshowpage\n", "page order"},
    {"%%Trailer\n@@ eject\n", "trailer code"},
    {"%%EOF\n\x04\x1b%-12345X@PJL SET RESET=@@\n", "PJL RESET after the job"},
};

std::vector<DeviceControl> job_with(const std::vector<int>& numbers, const std::string& line_end) {
  std::string text;
  for (std::size_t i = 0; i < kJob.size(); ++i)
    text += replace_all(kJob[i].text, "@@", std::to_string(numbers[i]));
  return read_jobs(replace_all(text, "\n", line_end));
}

List subjects_between(const std::vector<DeviceControl>& a, const std::vector<DeviceControl>& b) {
  List subjects;
  for (const auto& mismatch : compare_streams(a, b, Identity::SetAside))
    subjects.push_back(mismatch.subject.text());
  return subjects;
}

TEST(JobProperty, OneChangedPieceIsNamedAndANameOrADateIsNot) {
  std::set<std::size_t> tried;
  check([&] {
    const auto changed = static_cast<std::size_t>(below(static_cast<int>(kJob.size())));
    tried.insert(changed);
    std::vector<int> numbers(kJob.size());
    std::ranges::generate(numbers, [] { return 3 + below(13); });
    auto others = numbers;
    others[changed] += 1 + below(13);
    const auto& subject = kJob[changed].subject;
    RC_ASSERT(subjects_between(job_with(numbers, "\n"), job_with(others, one_of({"\n", "\r\n"}))) ==
              (subject.empty() ? List{} : List{subject}));
  });
  EXPECT_EQ(tried.size(), kJob.size());
}

}  // namespace
}  // namespace winppd::test

// Where the spans go. In these jobs, {H}, {P} and {S} mark the places of the header, prolog and setup spans.
#include <gtest/gtest.h>

#include "filter/stream/job_stream.hpp"
#include "tests/memory_job.hpp"

namespace winppd::test {
namespace {

using namespace std::string_literals;

const std::string kTooLong = std::string(JobStream::kHeldAtMost + 100, 'x') + "\n";

void expect_places(const std::string& marked, Outcome outcome = Outcome::Inserted) {
  SCOPED_TRACE(marked.substr(0, 200));
  std::string input = marked;
  std::string expected = marked;
  for (const auto& [mark, lines] :
       {std::pair{"{H}", kSpans.header}, {"{P}", kSpans.prolog}, {"{S}", kSpans.setup}}) {
    while (input.find(mark) != std::string::npos) {
      input.erase(input.find(mark), 3);
      expected.replace(expected.find(mark), 3, span(lines));
    }
  }
  for (const std::size_t read_size : {1U, 7U, 65536U}) {
    const auto treated = treat(input, {read_size});
    EXPECT_EQ(treated.outcome, outcome);
    EXPECT_TRUE(treated.output == expected) << "reads of " << read_size << " gave:\n"
                                            << treated.output.substr(0, 400);
  }
}

TEST(Inserter, FollowsTheSections) {
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    std::string job;
    for (const auto* line : {"%!PS-Adobe-3.0", "%cupsJobTicket: media=A4", "{H}%%EndComments",
                             "%%BeginDefaults", "%%EndDefaults", "%%BeginProlog", "{P}/a 1 def",
                             "%%EndProlog", "a pop", "%%BeginSetup ", "{S}%%EndSetup", "%%Page: 1 1"}) {
      job += line + end;
    }
    expect_places(job);
  }
}

TEST(Inserter, CopesWithMissingSections) {
  expect_places(
      "%!PS-Adobe-3.0\n{H}%%EndComments\n{P}/a 1 def\n%%EndProlog\n{S}a pop\n%%Page: 1 1\n%%BeginSetup\n");
  expect_places("%!PS-Adobe-3.0\n%%Pages: 1\n{H}{P}%%BeginSetup\n{S}");
  expect_places("%!PS-Adobe-3.0\n{H}{P}{S}%%Page: 1 1\nshowpage\n");
  expect_places("%!PS-Adobe-3.0\n{H}%%EndComments\n{P}{S}showpage");
  expect_places("%!PS-Adobe-3.0\n{H}%%EndComments\n{P}{S}%%BeginSetup");
  expect_places("%!PS-Adobe-3.0\n{H}{P}{S}%%Title: no line end");
  expect_places("%!\n% note\n{H}{P}{S}(\n%%BeginSetup\n) show\n");
  expect_places("%!\n{H}{P}{S}%\f(\n) show\n");
  expect_places("%!PS-Adobe-3.0\n{H}{P}{S}showpage\n\x04%!PS-Adobe-3.0\n%%BeginSetup\n");
  expect_places("%!PS", Outcome::NoWholeLine);
}

TEST(Inserter, StepsOverJobControl) {
  const std::string job = "%!\n{H}{P}{S}showpage\n";
  expect_places("\x04" + job + "\x04");
  expect_places(kUel + job + kUel);
  expect_places(kUel + "@PJL JOB\r\n@PJL COMMENT " + kTooLong + "@PJL ENTER LANGUAGE = PostScript \r\n\x04" +
                job);
  expect_places(kUel + "@PJL ENTER LANGUAGE=POSTSCRIPT\n{H}{P}{S}showpage\n");
  expect_places("%!OCE *JEC BEGIN\n%!OCE *JEC BODY\n" + job);
  expect_places("\x01M\r\n" + job);
}

TEST(Inserter, StaysOutOfEmbeddedDocumentsAndData) {
  const std::string start = "%!PS-Adobe-3.0\n{H}%%EndComments\n{P}";
  const std::string setup = "%%BeginSetup\n{S}";
  expect_places(start +
                "%%BeginDocument: a\n%%Creator: PScript5.dll\n%%BeginDocument: "
                "b\n%%EndDocument\n%%BeginSetup\n%%EndDocument\n" +
                setup);
  expect_places(start + "%%BeginData: 16 Binary Bytes\n\0\n\n%%BeginSetup\n%%EndData\n"s + setup);
  expect_places(start + "%%BeginBinary: 14\n\n%%BeginSetup\n%%EndBinary\n" + setup);
  expect_places(start + "%%BeginData: 2 Hex Lines\nx\n%%BeginSetup\n%%EndData\n" + setup);
  expect_places(start + "{S}%%BeginBinary: 99999\n%%BeginSetup\n");
  expect_places(start + std::string(256, ' ') + "%%BeginSetup\n%%BeginSetupX\n" + setup);
}

TEST(Inserter, StreamsThroughWhatIsTooLongToHold) {
  const std::string prolog = "%!PS-Adobe-3.0\n{H}%%BeginProlog\n{P}" + kTooLong;
  expect_places(prolog + "%%EndProlog\n%%BeginSetup\n{S}");
  expect_places(prolog + "%%EndProlog\n{S}" + kTooLong + "%%BeginSetup\n");
  expect_places(prolog + "{S}%%Page: 1 1\n");
  expect_places(prolog, Outcome::InsertedWithoutSetup);
  expect_places("%!PS-Adobe-3.0\n{H}{P}{S}" + kTooLong + "%%BeginSetup\n");
  expect_places("%!PS-Adobe-3.0\n{H}{P}{S}%%Title: " + kTooLong);
  expect_places("%!" + kTooLong + "{H}{P}{S}showpage\n");
}

TEST(Inserter, StepsOverWhatThePpdPutsFirst) {
  const std::string job = "%!PS-Adobe-3.0\n{H}{P}{S}showpage\n";
  expect_places(kUel + "@PJL\n!R!A1;A1;EXIT;" + kUel + "@PJL ENTER LANGUAGE=POSTSCRIPT\n" + job);
  expect_places(kUel + "@PJL\n%%@PJL ENTER LANGUAGE=POSTSCRIPT\n" + job);
  expect_places(kUel + "@PJL ENTER LANGUAGE=PCL\n!R!A1;EXIT;" + kUel + "@PJL ENTER LANGUAGE=POSTSCRIPT\n" +
                job);
  expect_places("%!TICKET\nPIN=1234\n" + job);
  expect_places("%!TICKET and more\n{H}{P}{S}showpage\n");
  expect_places(kUel + "!R!B2;\n%!PS-Adobe-3.0\n", Outcome::NotPostScript);
}

TEST(Inserter, TreatsEachJobOfAStream) {
  const std::string start = "%!PS-Adobe-3.0\n{H}%%EndComments\n{P}%%BeginSetup\n{S}%%Page: 1 1\n";
  const std::string wrapped = kUel + "@PJL\n!R!A1;EXIT;" + kUel + start + "%%EOF\n" + kUel + "@PJL EOJ\n";
  expect_places(wrapped + wrapped + wrapped);
  expect_places(start + kTooLong + "%%EOF\r\n\x04" + start);
  const std::string inner = "%%EOF\n" + kUel + "%!PS-Adobe-3.0\n";
  expect_places(start + "%%BeginBinary: " + std::to_string(inner.size()) + "\n" + inner +
                "\n%%EndBinary\n%%EOF\n" + wrapped);
  expect_places(start + "%%BeginDocument: a\n" + inner + "%%EndDocument\n%%EOF\n" + wrapped);
  expect_places(start + "%%EOF\n\n%!PS-Adobe-3.0\n%%EOF\n %!\n x%%EOF\n\x04%!\n%%EOF\n" + wrapped);
  expect_places(start + "%%EOF\n" + kUel + "@PJL ENTER LANGUAGE=PCL\n" + inner);
}

TEST(Inserter, KnowsWindowsJobsByMoreThanTheirCreator) {
  const std::string creator = "%%Creator: PScript5.dll Version 5.2.2\n";
  const std::string resource = "%%BeginResource: file Pscript_Win_Basic 5.0 0\n%%EndResource\n";
  const std::string other = "%%BeginResource: procset xpdf 3.00 0\n%%EndResource\n";
  expect_places("%!PS-Adobe-3.0\n" + creator + "{H}%%BeginProlog\n{P}" + other + "%%BeginSetup\n{S}");
  expect_places("%!PS-Adobe-3.0\n%Produced by poppler\n" + creator + "{H}{P}%%BeginSetup\n{S}");
  expect_places("%!PS-Adobe-3.0\n%%Creator: Pscript.dll Version 5.0\n%%BeginSetup\n", Outcome::FromWindows);
  expect_places("%!PS-Adobe-3.0\n%%Creator: Other\n%%BeginProlog\n" + other + resource, Outcome::FromWindows);
  expect_places("%!PS-Adobe-3.0\n" + creator + "%%BeginProlog\n" + kTooLong, Outcome::FromWindows);
  expect_places("%!PS-Adobe-3.0\n%RBINumCopies: 1\n%%BeginProlog\n" + resource,
                Outcome::FromWindowsThroughPstops);
  expect_places("", Outcome::Empty);
}

TEST(Inserter, FindsAJobBehindPadding) {
  for (const auto& padding : {std::string(100'000, '\0'), "\0 \x04\t\0"s + kUel + "\0\0\n"s})
    expect_places(padding + "%!PS-Adobe-3.0\n{H}{P}{S}");
}

TEST(Inserter, LeavesOtherJobsAlone) {
  expect_places(
      kUel + "%!PS-Adobe-3.0\r\n%%Title: a\r\n%%Creator: PScript5.dll Version 5.2.2\r\n%%BeginSetup\r\n",
      Outcome::FromWindows);
  expect_places("%!PS-Adobe-3.0\nmark pop\n%%Creator: (PScript5.dll)\n%%BeginSetup\n", Outcome::FromWindows);
  expect_places("%!PS-Adobe-3.0\n%%Title: PScript5.dll\n{H}{P}{S}");
  for (const auto& job : {"%!PS-Adobe-3.0\n%%EndComments\n%%BeginSetup\n"s, "%!\nshowpage\n"s,
                          "@PJL ENTER LANGUAGE=POSTSCRIPT\nshowpage\n"s}) {
    expect_places(treat(job).output, Outcome::AlreadyTreated);
  }
  for (const auto& job :
       {"%PDF-1.7\n%!\n"s, "text\n%!\n"s, "\033E\033&l0O"s, kUel + "@PJL ENTER LANGUAGE=PCL\n%!\n",
        kUel + "@PJL ENTER LANGUAGE=POSTSCRIPT\n%PDF-1.4\n",
        kUel + "@PJL FSDOWNLOAD SIZE=3 NAME=\"0:a\"\n%!\n"}) {
    expect_places(job, Outcome::NotPostScript);
  }
}

}  // namespace
}  // namespace winppd::test

// Job templates and the accounts table, down to the bytes of the job.

#include "filter/accounts/account_table.hpp"
#include "filter/accounts/job_values.hpp"
#include "parity/jobs/line_values.hpp"
#include "tests/memory_job.hpp"
#include "tests/unit/property.hpp"

namespace winppd::test {
namespace {

using testing::HasSubstr;

const std::string kDocument =
    "%!PS-Adobe-3.0\n%%EndComments\n%%BeginSetup\nfeature\n%%EndSetup\n%%Page: 1 1\n%%EOF\n";

std::string where_and_why(const Diagnostic& refusal) {
  return std::to_string(refusal.line) + ": " + refusal.message;
}

TEST(Template, AMistakeIsNamedWithItsLineAndNoSecret) {
  for (const auto& mistake :
       std::vector<List>{{"@PJL SET PIN=4821", "1: this line stands before"},
                         {"[pjl]\n\n[4821]x\n", "3: a line of PJL starts"},
                         {"", "0: the file is empty"},
                         {"[psl]", "1: there is no such section"},
                         {"[options if code]", "1: write a condition as"},
                         {"[pjl]\n@PJL SET PIN=${digits:4:code}", "2: write ${digits:4-8"},
                         {"[pjl]\n@PJL SET PIN=${digit:6/5:code}", "2: the first number"},
                         {"[pjl]\n@PJL SET PIN=\"4821${code\"", "2: ${ has no }"},
                         {"[pjl]\n@PJL SET PIN=\"4821", "2: a double quote"},
                         {"[pjl]\n@PJL ${code}", "2: a placeholder cannot"},
                         {"[header]\n%%${title}", "2: a placeholder cannot"},
                         {"[pjl]\n@PJL ENTER LANGUAGE=PCL", "2: remove this line"},
                         {"[setup]\n1 pop\n{ (4821)\n1\n[prolog]", "3: a string or a procedure"},
                         {"[setup]\n(\\${user})", "2: a backslash"},
                         {"[setup]\n4821 }", "2: the PostScript closes"}}) {
    const auto said = where_and_why(refusal_of([&] { const JobTemplate lines(mistake[0], "a.job"); }));
    EXPECT_THAT(said, testing::AllOf(testing::StartsWith(mistake[1]), testing::Not(HasSubstr("4821"))));
  }
}

TEST(Template, PjlGoesIntoTheWrapperThatTheJobHas) {
  const AddedLines lines{.pjl = "@PJL SET A=2\n", .setup_end = "last\n", .pjl_end = "@PJL RESET\n"};
  const std::string enter = "@PJL ENTER LANGUAGE=POSTSCRIPT\n";
  const std::string ours = "@PJL COMMENT winppd-begin\n@PJL SET A=2\n@PJL COMMENT winppd-end\n";
  const std::string whole =
      kUel + "@PJL JOB\n@PJL SET A=1\n" + enter + kDocument + kUel + "@PJL EOJ\n" + kUel;
  const std::vector<List> jobs{
      {whole, "@PJL SET A=1\n" + ours + enter, "@PJL EOJ\n@PJL COMMENT winppd-begin\n@PJL RESET\n"},
      {kUel + "@PJL SET A=1\n" + kDocument, "@PJL SET A=1\n" + ours + "%!PS", "@PJL RESET\n" + kUel},
      {kUel + kDocument + kUel, "@PJL SET A=2\n" + enter + "%!PS", "@PJL RESET\n" + kUel + kUel},
      {"\x04" + kDocument + "\x04", "@PJL JOB\n@PJL SET A=2\n" + enter + "\x04%!PS",
       "@PJL EOJ\n@PJL RESET\n" + kUel},
      {"!R!A1;EXIT;" + kDocument, "EXIT;" + kUel, "%%EOF\n" + kUel},
      {"%!\nshowpage\n", enter + "%!\n", "showpage\n" + kUel}};
  for (const auto& job : jobs) {
    const auto output = treat(job[0], {3}, &lines).output;
    EXPECT_THAT(output, testing::AllOf(HasSubstr(job[1]), HasSubstr(job[2]), HasSubstr("\nlast\n")));
    EXPECT_EQ(cut_everything(output), job[0]);
  }
  const auto once = treat(whole, {65536}, &lines).output;
  EXPECT_LT(once.find("feature"), once.find("last"));
  EXPECT_EQ(treat(whole + whole, {7}, &lines).output, once + once);
  const auto from_windows = replace_all(whole, "%%EndComments", "%%Creator: PScript5.dll\n%%EndComments");
  EXPECT_EQ(treat(from_windows, {3}, &lines).output, from_windows);
}

std::string hostile_text() {
  std::string text = "x";
  for (int count = below(30); count > 0; --count)
    text += one_of({"a", "Zoë", " ", "\"", "(", ")", "\\", "<", ">", "%", "\n", "\r", "\x04", "\xff", kUel,
                    "${user}", "%%EOF", "@PJL DEFAULT X=1", "%winppd-end\n"});
  return text;
}

TEST(TemplateProperty, ATitleFitsAndANameIsExactOrRefused) {
  const JobTemplate lines(
      "[pjl]\n@PJL SET JOBNAME=\"${title}\"\n@PJL SET N=${title}\n[header]\n%T: ${title}\n[setup]\n(${user}) "
      "<${user}> (${title})",
      "a.job");
  const JobTemplate login("[pjl]\n@PJL SET USERNAME=\"${user}\"", "a.job");
  check([&] {
    const Job job{.user = hostile_text().substr(0, 200), .title = hostile_text()};
    const auto added = JobValues(job, lines).lines();
    const auto values = values_in(added.setup);
    RC_ASSERT(values.size() == 3U);
    RC_ASSERT(values[0].text() == job.user);
    RC_ASSERT(values[1].text() == job.user);
    const auto wrapper = added.pjl + added.header;
    RC_ASSERT(std::ranges::count_if(wrapper, is_control) == 3);
    RC_ASSERT(std::ranges::count(added.pjl, '"') == 2);
    RC_ASSERT(cut_everything(treat(kDocument, {5}, &added).output) == kDocument);
    std::string sent;
    const auto refusal = refusal_of([&] { sent = JobValues(job, login).lines().pjl; });
    const bool fits = !contains(job.user, "\"") && std::ranges::none_of(job.user, is_control);
    RC_ASSERT((fits ? sent : refusal.code) ==
              (fits ? "@PJL SET USERNAME=\"" + job.user + "\"\n" : "unfit-value"));
  });
}

std::string code_for(const std::string& table, const std::string& user) {
  auto row = AccountTable(table, "accounts.csv", {"code"}).row_for(user).value_or(AccountRow());
  return row.values["code"];
}

TEST(AccountTable, OpensAsSpreadsheetsSaveIt) {
  std::string utf16 = "\xff\xfe";
  for (const char c : std::string("user\tcode\r\nalice\t007\r\n")) utf16 += {c, '\0'};
  for (const auto& table : List{"user,code\nalice,007",
                                "\xEF\xBB\xBFUser;Note;CODE\r\n\r\n;;\r\nalice;\"a;\"\"b\r\nc\";007;;\r\n",
                                utf16, "Codes, by user;as of May\nsep=;\n Name ; Code \r\"alice\" ; 007 \r",
                                "user,code\nalice,\"=\"\"007\"\"\"\n"})
    EXPECT_EQ(code_for(table, "alice"), "007") << table;
}

TEST(AccountTable, TheNearestRowCounts) {
  const std::string table = "user,code\n*,1\n@no-such-group,2\n@root,3\nalice,4\nLAB\\alice,5\nbob,\n";
  for (const auto& pair : std::vector<List>{{"carol", "1"},
                                            {"root", "3"},
                                            {"CORP\\Alice", "4"},
                                            {"alice@corp.example", "4"},
                                            {"lab\\alice", "5"},
                                            {"@root", "1"},
                                            {"bob", ""}})
    EXPECT_EQ(code_for(table, pair[0]), pair[1]) << pair[0];
}

TEST(AccountTable, ABrokenOneGivesNoCode) {
  for (const auto& broken : std::vector<List>{{"user,code\nbob,\"1\nalice,2\n", "2: a double quote"},
                                              {"user,code\nalice,1\nbob,1,2", "3: the row has more"},
                                              {"user,code\n*,1\nalice;2", "3: the row uses a different"},
                                              {"user,code\nalice,1\nalice,2", "3: line 2 has other"},
                                              {"user,code,Code\nalice,1,2", "1: two columns"},
                                              {"code,name\n1,alice", "1: the users must be"},
                                              {"", "1: there is no header"}})
    EXPECT_THAT(where_and_why(refusal_of([&] { code_for(broken[0], "alice"); })),
                testing::StartsWith(broken[1]));
}

}  // namespace
}  // namespace winppd::test

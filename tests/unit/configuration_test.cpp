#include "filter/settings/configuration.hpp"

#include "attrs/base/unicode.hpp"
#include "attrs/prepare/prepare.hpp"
#include "tests/unit/support.hpp"

namespace winppd::test {
namespace {

std::string wait_timeout(const std::string& text, const std::string& entries,
                         const std::string& job_options) {
  auto settings = Configuration::parse(text, "winppd.conf").for_queue("office");
  settings.fill_from(Model(prepare({"*PPD-Adobe: \"4.3\"\n" + entries, "test.ppd"}, {})));
  const auto complaints = settings.apply_job_options(job_options);
  return settings.value("WaitTimeout") + " from " + settings.get("WaitTimeout").source +
         (complaints.empty() ? "" : "; " + complaints.front());
}

TEST(Configuration, Precedence) {
  const std::string entry = "*SuggestedWaitTimeout: \"4\"\n";
  const std::string both =
      "<Queue OFFICE>\n  WaitTimeout 2\n</Queue>\n<Queue other>\nWaitTimeout 9\n</Queue>\nwaittimeout 3 # "
      "note\n";
  EXPECT_EQ(wait_timeout(both, entry, "winppd-wait-timeout=1"), "1 from job option");
  EXPECT_EQ(wait_timeout(both, entry, ""), "2 from winppd.conf:2");
  EXPECT_EQ(wait_timeout(both.substr(both.find("<Queue other")), entry, ""), "3 from winppd.conf:4");
  EXPECT_EQ(wait_timeout("", entry, ""), "4 from PPD line 2");
  EXPECT_EQ(wait_timeout("", "", ""), "300 from Windows default");
}

TEST(Configuration, JobOptionsCanBeForbiddenOrBad) {
  EXPECT_EQ(wait_timeout("AllowJobOptions No", "", "winppd-wait-timeout=1"),
            "300 from Windows default; job option winppd-wait-timeout is ignored: winppd.conf:1 forbids it");
  for (const std::string value : {"-1", "+1", "2147483648", "1.5", "'1 exit'"}) {
    EXPECT_THAT(wait_timeout("", "", "winppd-wait-timeout=" + value),
                testing::StartsWith("300 from Windows default; job option"));
  }
}

TEST(Configuration, AFaultNamesItsLineAndSparesTheRest) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"Colour yes", "unknown setting \"Colour\""},
      {"Mode loud", "\"loud\" is not inject, log or off"},
      {"JobTimeout", "is not a number of seconds"},
      {"ErrorHandler maybe", "is not yes or no"},
      {"CaptureDir here", "is not an absolute path"},
      {"</Queue>", "closes no section"},
      {"<Queue other>\nWaitTimeout 9", "has no </Queue>"},
      {"<Printer office>\nWaitTimeout 9\n</Printer>", "<Queue name>"},
      {"<Queue office\nWaitTimeout 9\n</Queue>", "<Queue name>"}};
  for (const auto& [text, message] : faults) {
    const auto configuration = Configuration::parse("WaitTimeout 7\n" + text, "winppd.conf");
    ASSERT_EQ(configuration.warnings().size(), 1U) << text;
    EXPECT_THAT(to_string(configuration.warnings().front()),
                testing::AllOf(testing::StartsWith("winppd.conf:2: "), testing::HasSubstr(message)));
    EXPECT_EQ(configuration.for_queue("office").value("WaitTimeout"), "7");
  }
}

TEST(Configuration, ReadsTheSameHoweverItWasSaved) {
  const std::string text = "\xEF\xBB\xBF# " + std::string(5000, '-') +
                           "\r\n\r<Queue office> \t\r\n\tWaitTimeout\t\"007\" \r\n</Queue>\x1a";
  for (const char* charset : {"UTF-8", "UTF-16LE", "UTF-16BE"}) {
    const auto saved = from_utf8(text, charset).value();
    EXPECT_EQ(wait_timeout(saved, "", ""), "7 from winppd.conf:4");
    EXPECT_THAT(Configuration::parse(saved, "winppd.conf").warnings(), testing::IsEmpty());
  }
}

TEST(Configuration, TheInstalledFileSetsNothingAndShowsEverySetting) {
  const auto text = read_file("conf/winppd.conf");
  const auto configuration = Configuration::parse(text, "winppd.conf");
  EXPECT_THAT(configuration.warnings(), testing::IsEmpty());
  for (const auto& rule : kSettingRules) {
    EXPECT_THAT(configuration.for_queue("office").get(rule.directive).source, testing::EndsWith("default"));
    EXPECT_THAT(text, testing::HasSubstr("\n#" + std::string(rule.directive) + " "));
  }
}

}  // namespace
}  // namespace winppd::test

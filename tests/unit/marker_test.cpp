// A marker is replaced in device control alone, however the job is split into reads.
#include <gmock/gmock.h>

#include <random>

#include "attrs/base/strings.hpp"
#include "filter/accounts/markers.hpp"
#include "tests/memory_job.hpp"

namespace winppd::test {
namespace {

std::string some_of(const std::vector<std::string>& lines, std::mt19937& random) {
  std::string text;
  for (auto count = random() % 8; count > 0; --count) text += lines.at(random() % lines.size());
  return text;
}

TEST(MarkerStage, ChangesOnlyDeviceControl) {
  const std::vector<std::string> titles{
      "%%Title: (90817263)\n", "(90817263) pop\n", "%%For: @PJL SET CODE=90817263\n",
      "%" + std::string(4095, 'x') + "@PJL SET CODE=90817263\n", std::string(70'000, ' ') + "\n"};
  const std::vector<std::string> page_data{
      "@PJL SET CODE=90817263\n", "%%BeginFeature: *CustomCode True\n(90817263)\n", "\x1b%-1234\n",
      "%%BeginDocument: a\n%!PS-Adobe-3.0\n@PJL SET CODE=90817263\n%%EndDocument\n",
      std::string(131'000, 'x') + "\n"};
  std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): a failure must repeat.
  for (int round = 0; round < 200; ++round) {
    std::string job;
    for (auto copies = 1 + random() % 2; copies > 0; --copies)
      job +=
          "\x1b%-12345X@PJL JOB NAME=\"90817263\"\n@PJL SET CODE=HERE\r\n@PJL ENTER "
          "LANGUAGE=POSTSCRIPT\n%!PS-Adobe-3.0\n" +
          some_of(titles, random) + "%%BeginFeature: *CustomCode True\n(HERE)\n%%Page: 1 1\n" +
          some_of(page_data, random);
    const std::vector<std::size_t> sizes{1 + random() % 3, 1 + random() % 30,
                                         1 + random() % (job.size() / 8)};
    ASSERT_TRUE(with_markers_replaced(replace_all(job, "HERE", "90817263"), sizes) ==
                replace_all(job, "HERE", "417"))
        << "round " << round;
  }
}

TEST(Markers, AreStoredAsReleased) {
  const std::string ppd = "*OpenUI *Code: PickOne\n*DefaultCode: None\n*Code None: \"\"\n*CloseUI: *Code\n";
  const std::string prepared =
      "*OpenUI *Code: PickOne\n*% winppd-marker Code: None\n*DefaultCode: winppd\n"
      "*Code winppd/Set by the server: \"%winppd-option Code\"\n*Code None: \"\"\n*CloseUI: *Code\n";
  EXPECT_EQ(
      with_markers(ppd, {{"Code", "winppd", "*Code winppd/Set by the server: \"%winppd-option Code\""}}),
      prepared);
  EXPECT_EQ(without_markers(prepared), ppd);
  EXPECT_THAT(marked_features(prepared), testing::ElementsAre("Code"));
}

}  // namespace
}  // namespace winppd::test

// *Include and *Ifdef.
#include <sys/stat.h>

#include "tests/unit/support.hpp"

namespace winppd::test {
namespace {

std::uint32_t throughput(const winppd::Ppd& ppd) {
  return std::get<std::uint32_t>(ppd.global_attribute("Throughput").value().data);
}

class Include : public testing::Test {
 protected:
  winppd::Ppd including(const std::string& name, const ReadOptions& options = {}) {
    return Ppd::open(folder.write("driver/main.ppd",
                                  "*PPD-Adobe: \"4.3\"\n*Include: \"" + name + "\"\n*Throughput: \"1\"\n"),
                     options);
  }
  TemporaryFolder folder;
};

TEST_F(Include, IsReadInPlaceRelativeToItsParentInAnyCase) {
  folder.write("driver/Common/First.inc", "*Include: \"SECOND.INC\"");
  const auto second = folder.write("driver/Common/second.inc", "\r\nstray\r\n*Throughput: \"2\"");
  const auto ppd = including("COMMON\\first.INC");
  const auto value = ppd.global_attribute("Throughput");
  expect_row({"Throughput", "", 2U, Origin::Ppd, 3}, value);
  EXPECT_EQ(value.value().file, second);
  EXPECT_EQ(warnings_of(ppd), List{"stray-line@2"});
  EXPECT_EQ(ppd.warnings().at(0).file, second);
}

TEST_F(Include, NeverLeavesTheFolderUnlessAllowed) {
  const auto outside = folder.write("driver-2/outside.inc", "*Throughput: \"2\"\n");
  folder.write("driver/main.ppd", "");
  std::filesystem::create_symlink(outside, folder / "driver/link.inc");
  std::filesystem::create_directory_symlink(folder / "driver-2", folder / "driver/linked");
  for (const auto& name : List{"../driver-2/outside.inc", outside, "link.inc", "linked/outside.inc"}) {
    EXPECT_EQ(warnings_of(including(name)), List{"include-outside@2"}) << name;
    EXPECT_EQ(throughput(including(name)), 1U) << name;
    EXPECT_EQ(throughput(including(name, {.include_dirs = {folder / "driver-2"}})), 2U) << name;
  }
  EXPECT_EQ(throughput(including("OUTSIDE.inc", {.include_dirs = {folder / "driver-2"}})), 2U);
}

TEST_F(Include, ThatCannotBeReadIsAWarning) {
  folder.write("driver/loop.inc", "*Include: \"loop.inc\"\n*Throughput: \"2\"\n");
  ASSERT_EQ(mkfifo((folder / "driver/pipe").c_str(), 0600), 0);
  EXPECT_EQ(warnings_of(including("loop.inc")), List{"include-cycle@1"});
  EXPECT_EQ(throughput(including("loop.inc")), 2U);
  EXPECT_EQ(warnings_of(including("MAIN.PPD")), List{"include-cycle@2"});
  EXPECT_EQ(warnings_of(including("pipe")), List{"include-missing@2"});
  EXPECT_EQ(warnings_of(including("loop.inc", {.follow_includes = false})), List{"include-not-read@2"});
}

TEST_F(Include, NestsSixteenDeep) {
  for (int level = 0; level < 16; ++level)
    folder.write("driver/" + std::to_string(level), "*Include: \"" + std::to_string(level + 1) + "\"\n");
  folder.write("driver/16", "*Throughput: \"2\"\n");
  EXPECT_EQ(throughput(including("1")), 2U);
  EXPECT_THAT(refusal_of([&] { including("0"); }).message, testing::HasSubstr("16 levels"));
}

TEST_F(Include, CountsTowardsTheLimits) {
  folder.write("driver/large", std::string(std::size_t{9} << 20U, '\n'));
  folder.write("driver/twice", "*Include: \"large\"\n*Include: \"large\"\n");
  EXPECT_THAT(refusal_of([&] { including("twice"); }).message, testing::HasSubstr("16 MiB"));
  folder.write("driver/many", join(List(1000, "*Include: \"none\""), "\n"));
  EXPECT_THAT(refusal_of([&] { including("many"); }).message, testing::HasSubstr("1000 *Include"));
}

TEST(Ifdef, TakesOneBranch) {
  const std::string branches =
      "*Ifdef: A\n*Ifdef: B\n*Throughput: 1\n*Else:\n*Throughput: 2\n*Endif:\n"
      "*Elseifdef: C\n*Throughput: 3\n*Elseifdef: WINNT_51\n*Throughput: 4\n*Else\n*Throughput: 5\n*Endif";
  EXPECT_EQ(throughput(ppd_with(branches, {.define = {"A", "B", "C"}})), 1U);
  EXPECT_EQ(throughput(ppd_with("*Define: A\n" + branches)), 2U);
  EXPECT_EQ(throughput(ppd_with(branches, {.define = {"B", "C"}})), 3U);
  EXPECT_EQ(throughput(ppd_with("*Ifdef: X\n*Define: A\n*Endif:\n" + branches)), 4U);
  EXPECT_EQ(throughput(ppd_with(branches, {.undefine = {"WINNT_51"}})), 5U);
  EXPECT_EQ(throughput(ppd_with("*Undefine: WINNT_51\n" + branches)), 5U);
}

TEST(Ifdef, KnowsWindowsVersions) {
  for (const std::string symbol : {"WINNT_40", "WINNT_50", "WINNT_51", "WINNT_60", "GDL_Enabled"}) {
    EXPECT_EQ(throughput(ppd_with("*Ifdef: " + symbol + "\n*Throughput: 1\n*Endif:")),
              symbol == "GDL_Enabled" ? 0U : 1U);
  }
}

}  // namespace
}  // namespace winppd::test

// Each way of saving or mistyping a PPD gives the values of the clean file, and says where it was mended.
#include "attrs/library/ppd_library.hpp"
#include "parity/align/align.hpp"
#include "tests/unit/support.hpp"

namespace winppd::test {
namespace {

using namespace std::string_literals;

const std::string kClean = R"(*PPD-Adobe: "4.3"
*NickName: "Laser"
*LanguageLevel: "3"
*OpenGroup: InstallableOptions
*OpenUI *Disk: Boolean
*Disk True: ""
*CloseUI: *Disk
*CloseGroup: InstallableOptions
*OpenUI *PageSize: PickOne
*OrderDependency: 30.5 AnySetup *PageSize
*DefaultPageSize: A4
*PageSize A5: "a5"
*PageSize A4/Sheet: "one
two"
*End
*CloseUI: *PageSize
*ImageableArea A4: "13.68 12.5 581 829"
*CustomPageSize True: "pop"
*ParamCustomPageSize Width: 1 points 72.5 612
*JCLOpenUI *JCLSave: PickOne
*JCLSave On: "@PJL<0A>"
*JCLCloseUI: *JCLSave
)";

struct Slip {
  std::string clean, slipped;
  List warnings;
};

const std::vector<Slip> kSlips{
    {"*PPD-Adobe", "\n*% note\n*PPD-Adobe", {"late-header@3"}},
    {"*PPD-Adobe", "\xEF\xBB\xBF*PPD-Adobe", {"unicode-file@1"}},
    {"*JCLCloseUI: *JCLSave\n", "*JCLCloseUI: *JCLSave", {}},
    {"*JCLCloseUI: *JCLSave\n", "*JCLCloseUI: *JCLSave\x1a", {"trailing-bytes@22"}},
    {"*JCLCloseUI: *JCLSave\n", "*JCLCloseUI: *JCLSave\n" + std::string(600, '\0'), {"trailing-bytes@23"}},
    {"one\ntwo\"\n", "one\r\ntwo\"\r", {}},
    {"*LanguageLevel", " \t*LanguageLevel", {"indented@3"}},
    {"*LanguageLevel", "  *% note\n*LanguageLevel", {"indented@3"}},
    {"*LanguageLevel", "left: \"over\n*LanguageLevel", {"stray-line@3"}},
    {"*LanguageLevel", "* DefaultColorSep: \"disabled\nover two lines\"\n*LanguageLevel", {}},
    {"*LanguageLevel", "*%" + std::string(400, 'x') + "\n*LanguageLevel", {"long-line@3"}},
    {"*LanguageLevel", "*Bad/Word: 1\n*LanguageLevel", {"bad-keyword@3"}},
    {"*LanguageLevel", "*JobPatchFile: 1: \"x\"\n*LanguageLevel", {"bad-patch@3"}},
    {"*LanguageLevel:", "*LanguageLevel :", {"space-before-colon@3"}},
    {"*PageSize A5:", "*PageSize A5 :", {"space-before-colon@12"}},
    {"\"Laser\"", "\"Laser", {"unclosed-quote@2"}},
    {"\"Laser\"", "Laser\"", {"unclosed-quote@2"}},
    {"two\"", "two", {"unclosed-quote@13"}},
    {"\"@PJL<0A>\"", "\"@PJL<0A>", {"unclosed-quote@21"}},
    {"\"a5\"", "\"a5\" *% note", {"trailing-text@12"}},
    {"\"a5\"", "note \"a5\"", {"leading-text@12"}},
    {"Sheet: ", "Sheet: more: ", {"colon-in-translation@13"}},
    {"*CloseUI: *PageSize\n", "", {"unclosed-feature@9"}},
    {"*CloseUI: *Disk\n", "", {"unclosed-feature@5"}},
    {"*CloseUI: *PageSize", "*CloseUI *PageSize", {"missing-colon@16"}},
    {"*CloseUI: *PageSize\n", "*CloseUI: *PageSize\n*CloseUI: *PageSize\n", {"unmatched-close@17"}},
    {"*JCLCloseUI", "*CloseUI", {"wrong-close@22"}},
    {"*JCLSave: PickOne", "*JCLSave: Pickone", {"bad-ui-type@20"}},
    {"Boolean", "boolean", {"bad-ui-type@5"}},
    {"*CloseGroup: InstallableOptions\n", "", {"unclosed-group@4", "windows-misreads@19"}},
    {"*CloseGroup: InstallableOptions\n",
     "*OpenGroup: Paper\n",
     {"unclosed-group@4", "unclosed-group@8", "windows-misreads@20"}},
    {"*OpenUI *Disk", "*OpenGroup: Inner\n*CloseGroup: Inner\n*OpenUI *Disk", {"nested-group@5"}},
    {"*OpenUI *Disk", "*OpenSubGroup: Inner\n*CloseSubGroup: Inner\n*OpenUI *Disk", {}},
    {"*OpenUI *Disk", "*OpenSubGroup: Inner\n*OpenUI *Disk", {"unclosed-group@5"}},
    {"*ImageableArea", "*UIConstraints: *Disk\n*ImageableArea", {"bad-constraint@17"}},
    {"*ImageableArea", "*NonUIConstraints: Disk True PageSize A4\n*ImageableArea", {"bad-constraint@17"}},
    {"AnySetup *PageSize", "AnySetup PageSize", {"bad-order@10"}},
    {"AnySetup *PageSize", "AnySetup", {"bad-order@10"}},
    {"AnySetup *PageSize", "*PageSize", {"bad-order@10"}},
    {"*OrderDependency", "*OrderDependency: 1 Prolog\n*OrderDependency", {"bad-order@10"}},
    {"*Disk True", "*OrderDependency: soon\n*Disk True", {"bad-order@6"}},
    {"30.5", "30,5", {"decimal-comma@10"}},
    {"13.68 12.5", "13,68 12,5", {"decimal-comma@17"}},
    {"13.68 12.5 581 829", "13.68, 12.5, 581, 829", {"decimal-comma@17"}},
    {"72.5", "72,5", {"decimal-comma@19"}},
    {"*JCLOpenUI", "*ParamCustomPageSize Height: 2 points\n*JCLOpenUI", {"bad-parameter@20"}},
    {"\"a5\"", "^Code\n*SymbolValue ^Code: \"a5\"\n*SymbolEnd: ^Code", {}},
    {"*NickName", "*Include: \"msxpsinc.ppd\"\n*NickName", {"include-missing@2"}},
    {"*NickName",
     "*Ifdef: GDL_Enabled\n*NickName: \"No\"\nstray\n*Endif: GDL_Enabled\n*NickName",
     {"windows-misreads@3"}},
    {"*NickName", "*Endif:\n*Ifdef: WINNT_60\n*NickName", {"unmatched-condition@2", "unmatched-condition@3"}},
};

std::string with(const Slip& slip) {
  std::string text = kClean;
  return text.replace(text.find(slip.clean), slip.clean.size(), slip.slipped);
}

TEST(Repair, GivesTheCleanValuesAndWarns) {
  const auto clean = Ppd::parse(kClean, "clean.ppd", {.strict = true});
  for (const auto& slip : kSlips) {
    SCOPED_TRACE(slip.slipped);
    const auto ppd = Ppd::parse(with(slip), "slip.ppd");
    EXPECT_EQ(all_values(ppd), all_values(clean));
    EXPECT_EQ(warnings_of(ppd), slip.warnings);
    const auto refusal = refusal_of([&] { Ppd::parse(with(slip), "slip.ppd", {.strict = true}); });
    EXPECT_EQ(refusal.code + "@" + std::to_string(refusal.line),
              slip.warnings.empty() ? "it was read@0" : slip.warnings.front());
  }
}

TEST(Repair, IsWrittenOutByAlign) {
  for (const auto& slip : kSlips) {
    SCOPED_TRACE(slip.slipped);
    const auto aligned = align({with(slip), "slip.ppd"}, {}, {});
    EXPECT_FALSE(LibraryPpd(aligned.text).refusal());
    EXPECT_EQ(all_values(Ppd::parse(aligned.text, "aligned.ppd", {.strict = true})),
              all_values(Ppd::parse(kClean, "clean.ppd")));
    for (const auto& warning : aligned.warnings)
      EXPECT_THAT(warning.code, testing::AnyOf("include-missing", "windows-misreads")) << warning.message;
    EXPECT_EQ(align({aligned.text, "aligned.ppd"}, {}, {}).text, aligned.text);
  }
}

TEST(Repair, EveryCaseFileGivesTheValuesOfTheCleanOne) {
  const std::map<std::string, List> expected{
      {"blank-first-line.ppd", {"late-header@2"}},
      {"clean.ppd", {}},
      {"cr-and-ctrl-z.ppd", {"trailing-bytes@37"}},
      {"decimal-comma.ppd", {"decimal-comma@28"}},
      {"ifdef.ppd", {"windows-misreads@15"}},
      {"include.ppd", {}},
      {"long-comment.ppd", {"long-line@15"}},
      {"loose-syntax.ppd", {"space-before-colon@13", "missing-colon@21", "bad-ui-type@31"}},
      {"stray-line.ppd", {"stray-line@15"}},
      {"symbol.ppd", {}},
      {"utf16-crlf.ppd", {"unicode-file@1"}},
      {"utf8-bom.ppd", {"unicode-file@1"}}};
  for (const auto& [name, warnings] : expected) {
    const auto ppd = Ppd::open("tests/fixtures/cases/" + name);
    EXPECT_EQ(all_values(ppd), all_values(Ppd::open("tests/fixtures/cases/clean.ppd"))) << name;
    EXPECT_EQ(warnings_of(ppd), warnings) << name;
  }
}

TEST(Repair, OldVersionsAreRead) {
  const auto ppd = Ppd::parse("*PPD-Adobe: \"3.0\"\n*Throughput: \"8\"\n", "old.ppd");
  expect_row({"PPD-Adobe", "", 0x00030000U, Origin::Ppd, 1}, ppd.global_attribute("PPD-Adobe"));
  expect_row({"Throughput", "", 8U, Origin::Ppd, 2}, ppd.global_attribute("Throughput"));
  EXPECT_EQ(warnings_of(ppd), List{"old-version@1"});
}

TEST(Repair, WhatIsOverTheLibrarysLimitsComesBackWhole) {
  const std::string feature(38, 'F');
  const std::string option(60, 'o');
  const std::string text(300, 't');
  const std::string code = std::string(300'000, 'c') + "\n\0\x1a"s;
  const auto ppd = ppd_with("*OpenUI *" + feature + ": PickOne\n*Default" + feature + ": " + option + "\n*" +
                            feature + " A: \"\"\n*" + feature + " " + option + "/" + text + ": \"" + code +
                            "\"\n*CloseUI: *" + feature);
  expect_row({"DefaultOption", "", option, Origin::Ppd, 3}, ppd.feature_attribute(feature, "DefaultOption"));
  expect_row({"DisplayName", "", Unicode{text}, Origin::Ppd, 5},
             ppd.option_attribute(feature, option, "DisplayName"));
  expect_row({"Invocation", "", Binary{code}, Origin::Ppd, 5},
             ppd.option_attribute(feature, option, "Invocation"));
  EXPECT_EQ(warnings_of(ppd),
            (List{"long-keyword@3", "long-line@5", "long-keyword@5", "long-translation@5"}));
}

TEST(Repair, WarningsAreCappedWithACountOfTheRest) {
  const auto ppd = ppd_with(join(List(80, "stray"), "\n"));
  ASSERT_EQ(ppd.warnings().size(), 51U);
  EXPECT_EQ(ppd.warnings().back().message, "30 more warnings not shown");
}

}  // namespace
}  // namespace winppd::test

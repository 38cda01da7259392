// Origins and lines, which tests/conformance cannot compare with the driver.
#include <set>

#include "tests/unit/support.hpp"

namespace winppd::test {
namespace {

using namespace std::string_literals;
using enum Origin;

// One for each attribute: an entry, a later one that must not count, and the value without either.
struct GlobalRule {
  std::string attribute, first, second;
  Data present, absent;
  Origin absent_origin;
};

const std::vector<GlobalRule> kRules{
    {"CenterRegistered", "True", "False", true, false, Default},
    {"ColorDevice", "True", "False", true, false, Default},
    {"Extensions", "CMYK", "CMYK", List{"CMYK"}, List{}, Default},
    {"FileVersion", "\"19.13\"", "\"1.0\"", 0x0013000dU, 0U, Default},
    {"FreeVM", "\"4000000\"", "\"1\"", 4000000U, 172U * 1024, Default},
    {"LandscapeOrientation", "Minus90", "Plus90", "Minus90"s, "Plus90"s, Default},
    {"LanguageEncoding", "JIS83-RKSJ", "None", "JIS83-RKSJ"s, "None"s, Default},
    {"LanguageLevel", "\"3\"", "\"2\"", 3U, 1U, Default},
    {"NickName", "\"Laser\"", "\"Other\"", Unicode{"Laser"}, Unicode{}, Default},
    {"PrintPSErrors", "False", "True", false, true, Default},
    {"Product", "\"(One)\"", "\"(Two)\"", Binary{"(One)"}, Binary{}, Default},
    {"Protocols", "PJL", "PJL", List{"PJL"}, List{}, Default},
    {"PSVersion", "\"(3010.106) 5\"", "\"(2014) 0\"", Binary{"(3010.106) 5"}, Binary{}, Default},
    {"SuggestedJobTimeout", "\"30\"", "\"5\"", 30U, 0U, Default},
    {"SuggestedWaitTimeout", "\"120\"", "\"5\"", 120U, 300U, Default},
    {"Throughput", "\"24\"", "\"5\"", 24U, 0U, Default},
    {"TTRasterizer", "Type42", "Accept68K", "Type42"s, "None"s, Default},
};

void expect_rows(const std::vector<Row>& rows) {
  for (const auto& row : rows) expect_row(row, ppd_with(row.entries).global_attribute(row.attribute));
}

TEST(GlobalAttribute, PresentAbsentAndDuplicated) {
  std::set<std::string> covered{"PPD-Adobe"};
  for (const auto& rule : kRules) {
    const auto entry = [&](const std::string& value) { return "*" + rule.attribute + ": " + value + "\n"; };
    expect_rows({{rule.attribute, entry(rule.first), rule.present, Ppd, 2},
                 {rule.attribute, "", rule.absent, rule.absent_origin},
                 {rule.attribute, entry(rule.first) + entry(rule.second), rule.present, Ppd, 2}});
    covered.insert(rule.attribute);
  }
  EXPECT_EQ(covered.size(), 18U);
  EXPECT_THAT(ppd_with("").global_attribute_names(), testing::UnorderedElementsAreArray(covered));
}

TEST(GlobalAttribute, UnknownNamesAreNotAvailable) {
  const auto ppd = ppd_with("*ModelName: \"Laser\"");
  for (const auto* name : {"ModelName", "nickname", "DisplayName", ""})
    EXPECT_FALSE(ppd.global_attribute(name)) << name;
}

TEST(GlobalAttribute, Versions) {
  expect_rows({
      {"PPD-Adobe", "*PPD-Adobe: \"4.0\"", 0x00040003U, Ppd, 1},
      {"FileVersion", "*FileVersion: \"2.05\"", 0x00020005U, Ppd, 2},
      {"FileVersion", "*FileVersion: \"1.7a\"", 0x00010007U, Ppd, 2},
      {"FileVersion", "*FileVersion: \"2.1.1\"", 0x00020001U, Ppd, 2},
      {"FileVersion", "*FileVersion: \"3\"", 0x00030000U, Ppd, 2},
      {"FileVersion", "*FileVersion: \"20230202.99999999999\"", 0U, Default},
      {"FileVersion", "*FileVersion: \"beta\"", 0U, Default},
  });
}

TEST(GlobalAttribute, NumbersDropFractionsAndKeep32Bits) {
  expect_rows({
      {"Throughput", "*Throughput: \"7.9\"", 7U, Ppd, 2},
      {"Throughput", "*Throughput: \"-3\"", 0U, Ppd, 2},
      {"FreeVM", "*FreeVM: \"4295267296\"", 300'000U, Ppd, 2},
      {"Throughput", "*Throughput: \"1.5e3\"", 1500U, Ppd, 2},
      {"SuggestedWaitTimeout", "*SuggestedWaitTimeout: \"0\"", 0U, Ppd, 2},
      {"SuggestedWaitTimeout", "*SuggestedWaitTimeout: \"soon\"", 300U, Assumed},
  });
}

TEST(GlobalAttribute, KeywordValues) {
  expect_rows({
      {"LandscapeOrientation", "*LandscapeOrientation: Minus90 *% note", "Minus90"s, Ppd, 2},
      {"LandscapeOrientation", "*LandscapeOrientation: Any", "Plus90"s, Default},
      {"ColorDevice", "*ColorDevice: TRUE", true, Ppd, 2},
      {"PrintPSErrors", "*PrintPSErrors: false", false, Ppd, 2},
      {"TTRasterizer", "*TTRasterizer: TrueImage", "TrueImage"s, Ppd, 2},
      {"TTRasterizer", "*TTRasterizer: Other", "None"s, Assumed},
      {"Protocols", "*Protocols: TBCP Other\n*Protocols: PJL BCP", List{"BCP", "PJL", "TBCP"}, Ppd, 2},
      {"Extensions", "*Extensions: Composite X\n*Extensions: DPS\n*FileSystem: True",
       List{"DPS", "Composite", "FileSystem"}, Ppd, 2},
      {"Extensions", "*Extensions: FileSystem CMYK\n*FileSystem: False", List{"CMYK"}, Ppd, 2},
      {"Extensions", "*FileSystem: True", List{"FileSystem"}, Ppd, 2},
      {"Product", "*Product: \"(A<42>C)\"", Binary{"(A<42>C)"}, Ppd, 2},
      {"NickName", "*NickName: \"Long\"\n*ShortNickName: \"Short\"", Unicode{"Short"}, Ppd, 3},
  });
}

TEST(GlobalAttribute, LanguageEncoding) {
  expect_rows({
      {"LanguageEncoding", "*LanguageEncoding: WindowsANSI", "ISOLatin1"s, Ppd, 2},
      {"LanguageEncoding", "*LanguageEncoding: Unicode", "Unicode"s, Ppd, 2},
      {"LanguageEncoding", "*LanguageEncoding: MacStandard", "None"s, Default},
      {"LanguageEncoding", "*LanguageVersion: Swedish", "ISOLatin1"s, Default},
      {"LanguageEncoding", "*LanguageVersion: Japanese", "JIS83-RKSJ"s, Default},
      {"LanguageEncoding", "*LanguageVersion: Russian", "None"s, Default},
  });
}

TEST(GlobalAttribute, TextFollowsTheCodePage) {
  const auto named = [](const std::string& bytes, const std::string& encoding, const std::string& language,
                        const std::string& text) {
    return Row{
        "NickName",
        "*NickName: \"" + bytes + "\"\n*LanguageEncoding: " + encoding + "\n*LanguageVersion: " + language,
        Unicode{text}, Ppd, 2};
  };
  expect_rows({
      named("Gr<F6DF>e \x80", "ISOLatin1", "German", "Größe €"),
      named("Größe", "ISOLatin1", "German", "Größe"),
      named("\x95\x5c\x8e\xa6", "JIS83-RKSJ", "Japanese", "表示"),  // The second byte is a backslash.
      named("<955C>", "JIS83-RKSJ", "Japanese", "表"), named("\x9a", "MacStandard", "German", "ö"),
      named("\xc7\xd1", "None", "Korean", "한"), named("\xd6\xd0", "None", "Simplified Chinese", "中"),
      named("\xb3\x5c", "None", "Traditional Chinese", "許"), named("\xc4\xe0", "None", "Russian", "Да"),
      named("表示", "JIS83-RKSJ", "Japanese", "表示"),  // Saved again as UTF-8.
  });
  EXPECT_EQ(warnings_of(ppd_with("*LanguageEncoding: ISOLatin1\n*NickName: \"Größe\"")),
            List{"utf8-in-latin1@3"});
}

}  // namespace
}  // namespace winppd::test

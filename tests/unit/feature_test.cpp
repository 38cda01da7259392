#include "tests/unit/support.hpp"

namespace winppd::test {
namespace {

using namespace std::string_literals;

List ppd_features(const Ppd& ppd) {
  auto features = ppd.features();
  std::erase_if(features, [](const std::string& name) { return name.starts_with('%'); });
  return features;
}

TEST(FeatureAttribute, Rules) {
  using enum Origin;
  const std::string options = "*F A: \"\"\n*F B: \"\"\n";
  const std::string plain = block("F", {"A", "B"});
  const std::string long_text(120, 'x');
  const std::vector<Row> rows{
      {"DisplayName", "*OpenUI *F/Tray<3A> one : PickOne\n" + options, Unicode{"Tray: one "}, Ppd, 2},
      {"DisplayName", "*OpenUI *F/" + long_text + ": PickOne\n" + options, Unicode{long_text}, Ppd, 2},
      {"DisplayName", plain, Unicode{"F"}, Default},
      {"DisplayName", "*OpenUI *F/One: PickOne\n" + options + "*OpenUI *F/Two: PickOne\n" + options,
       Unicode{"One"}, Ppd, 2},
      {"DefaultOption", "*DefaultF: B\n" + plain, "A"s, Default},
      {"DefaultOption", block("F", {"A", "B"}, "*DefaultF: B/Shown\n"), "B"s, Ppd, 3},
      {"DefaultOption", block("F", {"A", "B"}, "*DefaultF: B\n*DefaultF: A\n"), "B"s, Ppd, 3},
      {"DefaultOption", plain, "A"s, Default},
      {"DefaultOption", block("F", {"A", "B"}, "*DefaultF: b\n"), "A"s, Default},
      {"OpenUIType", "*OpenUI *F: PickMany\n" + options, "PickMany"s, Ppd, 2},
      {"OpenUIType", "*JCLOpenUI *F: Boolean\n" + options, "Boolean"s, Ppd, 2},
      {"OpenUIType", plain + "*OpenUI *F: Boolean\n" + options, "Boolean"s, Ppd, 2},
      {"OpenGroupType",
       "*OpenGroup: InstallableOptions/Options\n" + plain + "*CloseGroup: InstallableOptions",
       "InstallableOptions"s, Ppd, 2},
      {"OpenGroupType", "*OpenGroup: InstallableOptions\n*JCLOpenUI *J: Boolean\n*JCLCloseUI: *J\n" + plain,
       "InstallableOptions"s, Ppd, 2},
      {"OpenGroupType", "*OpenGroup: Other\n" + plain + "*CloseGroup: Other", ""s, Default},
      {"OpenGroupType", plain, ""s, Default},
      {"OrderDependencyValue", "*OrderDependency: 10.9 Prolog *F\n" + plain, 11, Ppd, 2},
      {"OrderDependencyValue", "*NonUIOrderDependency: -5 Prolog *F\n*OrderDependency: 7 Prolog *F\n" + plain,
       7, Ppd, 3},
      {"OrderDependencyValue", block("G", {"A"}, "*OrderDependency: 4 Prolog *F\n") + plain, 4, Ppd, 3},
      {"OrderDependencySection", "*OrderDependency: 1 PageSetup *F\n*OrderDependency: 1 Prolog *F\n" + plain,
       "Prolog"s, Ppd, 3},
  };
  for (const auto& row : rows) expect_row(row, ppd_with(row.entries).feature_attribute("F", row.attribute));
}

TEST(FeatureAttribute, OrderNeedsAnEntryThatNamesTheFeatureAlone) {
  for (const auto* entry : {"", "*OrderDependency: 1 AnySetup *G\n", "*OrderDependency: 1 AnySetup *F A\n",
                            "*OrderDependency: 1 BRSetup *F\n"}) {
    const auto ppd = ppd_with(block("F", {"A"}, entry));
    EXPECT_EQ(ppd.feature_attribute_names("F"),
              (List{"DisplayName", "DefaultOption", "OpenUIType", "OpenGroupType"}));
    EXPECT_FALSE(ppd.feature_attribute("F", "OrderDependencyValue"));
    EXPECT_FALSE(ppd.feature_attribute("F", "OrderDependencySection"));
  }
}

TEST(Features, ComeInFileOrderAfterTheDrivers) {
  const auto ppd = ppd_with(
      "*OpenGroup: G\n" + block("B", {"x"}) + "*CloseGroup: G\n*LeadingEdge Short: \"\"\n" +
      block("Empty", {}) + "*JCLOpenUI *J: Boolean\n*J True: \"\"\n*JCLCloseUI: *J\n" + block("A", {"x"}) +
      "*A outside: \"\"\n*UseHWMargins True: \"\"\n*PageSize A4: \"\"\n*PageRegion A4: \"\"");
  EXPECT_EQ(ppd.features().front(), "%CtrlDAfter");
  EXPECT_EQ(ppd_features(ppd),
            (List{"B", "LeadingEdge", "Empty", "J", "A", "UseHWMargins", "PageSize", "PageRegion"}));
  EXPECT_EQ(ppd.options("A"), List{"x"});
  expect_row({"OpenUIType", "", "PickOne"s, Origin::Default},
             ppd.feature_attribute("UseHWMargins", "OpenUIType"));
  expect_row({"OpenUIType", "", "PickOne"s, Origin::Default},
             ppd.feature_attribute("LeadingEdge", "OpenUIType"));
  expect_row({"DisplayName", "", Unicode{"PageSize"}, Origin::Default},
             ppd.feature_attribute("PageSize", "DisplayName"));
}

TEST(Features, ResolutionKeywordsMerge) {
  const std::string jcl =
      "*JCLOpenUI *JCLResolution: PickOne\n*JCLResolution 300dpi: \"\"\n*JCLCloseUI: *JCLResolution\n";
  const std::string set = "*SetResolution 600dpi: \"\"\n*SetResolution 300dpi: \"\"\n";
  EXPECT_EQ(ppd_features(ppd_with(jcl + set)), List{"JCLResolution"});
  EXPECT_EQ(ppd_with(jcl + set).options("JCLResolution"), (List{"300dpi", "600dpi"}));
  EXPECT_EQ(ppd_features(ppd_with(set + jcl)), List{"Resolution"});
  EXPECT_EQ(ppd_with(set + jcl + block("Resolution", {"1200dpi"})).options("Resolution"),
            (List{"600dpi", "300dpi", "1200dpi"}));
}

TEST(Features, OnlyCustomPageSizeBecomesAnOption) {
  const auto ppd = ppd_with("*CustomPageSize True: \"pop\"\n" + block("PageSize", {"A4", "Custom"}) +
                            block("PageRegion", {"A4"}) + block("Pin", {"None"}) + "*CustomPin True: \"\"");
  EXPECT_EQ(ppd.options("PageSize"), (List{"CustomPageSize", "A4", "Custom"}));
  EXPECT_EQ(ppd.options("PageRegion"), List{"A4"});
  EXPECT_EQ(ppd.options("Pin"), List{"None"});
  EXPECT_EQ(ppd_with(block("PageSize", {"A4"}) + "*CustomPageSize False: \"\"").options("PageSize"),
            List{"A4"});
}

TEST(Features, ManualFeedBecomesATray) {
  const std::string manual =
      "*OpenUI *ManualFeed/By hand: Boolean\n*ManualFeed True/On: \"hand\"\n*ManualFeed False: "
      "\"\"\n*CloseUI: *ManualFeed\n";
  const auto ppd = ppd_with(manual + block("InputSlot", {"Upper"}));
  EXPECT_EQ(ppd_features(ppd), List{"InputSlot"});
  EXPECT_EQ(ppd.options("InputSlot"), (List{"*UseFormTrayTable", "ManualFeed", "Upper"}));
  expect_row({"DisplayName", "", Unicode{"Manual Feed"}, Origin::Default},
             ppd.option_attribute("InputSlot", "ManualFeed", "DisplayName"));
  expect_row({"Invocation", "", Binary{"hand"}, Origin::Ppd, 3},
             ppd.option_attribute("InputSlot", "ManualFeed", "Invocation"));
  expect_row({"DisplayName", "", Unicode{"*UseFormTrayTable"}, Origin::Default},
             ppd.option_attribute("InputSlot", "*UseFormTrayTable", "DisplayName"));

  EXPECT_EQ(ppd_with(manual).options("InputSlot"), (List{"*UseFormTrayTable", "ManualFeed"}));
  EXPECT_EQ(ppd_with(manual + block("InputSlot", {"ManualFeed", "Upper"})).options("InputSlot"),
            (List{"*UseFormTrayTable", "ManualFeed", "Upper"}));
}

TEST(Features, DriverFeaturesHaveNoAttributes) {
  const auto ppd = ppd_with("");
  EXPECT_EQ(ppd.options("%PSErrorHandler"), (List{"True", "False"}));
  EXPECT_FALSE(ppd.options("%JobTimeout"));
  EXPECT_FALSE(ppd.feature_attribute_names("%PSErrorHandler"));
  EXPECT_FALSE(ppd.option_attribute("%PSErrorHandler", "True", "DisplayName"));
}

TEST(Features, NamesThatTheLibraryInterpretsStayFeatures) {
  for (const auto* name : {"Font", "Product", "DefaultTray", "de.Tray", "HWMargins", "ParamCustomX"}) {
    EXPECT_EQ(ppd_with(block(name, {"A", "B"})).options(name), (List{"A", "B"})) << name;
  }
}

TEST(Features, StayWholeWhenTheLibraryReadsThemInParts) {
  List sizes;
  for (int i = 0; i < 2000; ++i) sizes.push_back("Size" + std::to_string(i));
  const auto ppd = ppd_with(block("PageSize", sizes, "*DefaultPageSize: Size1999\n") + block("Last", {"A"}));
  EXPECT_EQ(ppd.options("PageSize"), sizes);
  EXPECT_EQ(ppd_features(ppd), (List{"PageSize", "Last"}));
  expect_row({"DefaultOption", "", "Size1999"s, Origin::Ppd, 3},
             ppd.feature_attribute("PageSize", "DefaultOption"));
}

}  // namespace
}  // namespace winppd::test

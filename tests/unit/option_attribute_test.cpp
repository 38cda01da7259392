#include "tests/unit/support.hpp"

namespace winppd::test {
namespace {

using namespace std::string_literals;
using enum Origin;

void expect_rows(const std::string& feature, const std::string& option, const std::string& after,
                 const std::vector<Row>& rows) {
  for (const auto& row : rows)
    expect_row(row, ppd_with(row.entries + "\n" + after).option_attribute(feature, option, row.attribute));
}

TEST(OptionAttribute, General) {
  const std::string open = "*OpenUI *F: PickOne\n";
  const std::string option = open + "*F True: \"\"\n";
  expect_rows(
      "F", "True", "",
      {
          {"DisplayName", open + "*F True/On<21>: \"\"", Unicode{"On!"}, Ppd, 3},
          {"DisplayName", option, Unicode{"True"}, Default},
          {"DisplayName", open + "*F True/One: \"\"\n*F True/Two: \"\"", Unicode{"One"}, Ppd, 3},
          {"Invocation", open + "*F True: \" <41>\r\n\r\xe9 \"", Binary{" <41>\r\n\r\xe9 "}, Ppd, 3},
          {"Invocation", option, Binary{}, Ppd, 3},
          {"Invocation", open + "*F True: \"one\"\n*F True: \"two\"", Binary{"one"}, Ppd, 3},
          {"Invocation", "*JCLOpenUI *F: PickOne\n*F True: \"@PJL<0D 0A00>x\"", Binary{"@PJL<0D 0A00>x"}, Ppd,
           3},
          {"Invocation", open + "*F True: \"<41>\"\n*OrderDependency: 1 JCLSetup *F", Binary{"<41>"}, Ppd, 3},
          {"OrderDependencyValue",
           option + "*OrderDependency: 5.5 Prolog *F True\n*OrderDependency: 6 Prolog *F True", 6, Ppd, 5},
          {"OrderDependencySection", option + "*NonUIOrderDependency: 5 ExitServer *F True", "ExitServer"s,
           Ppd, 4},
      });
  expect_rows("Resolution", "600dpi", "",
              {{"Invocation", "*JCLResolution 600dpi: \"<41>\"", Binary{"A"}, Ppd, 2}});
  expect_rows(
      "PageSize", "CustomPageSize", "*CustomPageSize True: \"\"",
      {{"OrderDependencyValue", "*NonUIOrderDependency: 21 AnySetup *CustomPageSize True", 21, Ppd, 2}});
  expect_rows("InputSlot", "ManualFeed", block("ManualFeed", {"True"}),
              {{"OrderDependencyValue", "*OrderDependency: 22 AnySetup *ManualFeed True", 22, Ppd, 2}});
}

TEST(OptionAttribute, TraysBinsAndMemory) {
  expect_rows("InputSlot", "Upper", block("InputSlot", {"Upper"}),
              {
                  {"RequiresPageRegion", "*RequiresPageRegion All: True\n*RequiresPageRegion Upper: False",
                   false, Ppd, 3},
                  {"RequiresPageRegion", "*RequiresPageRegion All: False", false, Ppd, 2},
                  {"RequiresPageRegion", "*RequiresPageRegion Lower: False", true, Default},
                  {"RequiresPageRegion", "*RequiresPageRegion Upper: False\n*RequiresPageRegion Upper: True",
                   false, Ppd, 2},
              });
  expect_rows(
      "OutputBin", "Rear", block("OutputBin", {"Rear"}),
      {
          {"OutputOrderReversed",
           "*DefaultOutputOrder: Reverse\n*PageStackOrder Rear: Normal\n*DefaultOutputBin: Rear", true, Ppd,
           2},
          {"OutputOrderReversed", "*DefaultOutputOrder: Reverse\n*DefaultOutputBin: Rear", true, Ppd, 2},
          {"OutputOrderReversed", "*DefaultOutputOrder: Reverse", false, Default},
          {"OutputOrderReversed", "", false, Default},
          {"OutputOrderReversed",
           "*OutputBin Rear: \"\"\n*PageStackOrder Rear: Normal\n*PageStackOrder Rear: Reverse", true, Ppd,
           4},
      });
  for (const std::string name : {"VMOption", "FCacheSize"}) {
    const auto entry = [&](const std::string& rest) { return std::string("*").append(name).append(rest); };
    expect_rows("InstalledMemory", "8MB", block("InstalledMemory", {"8MB"}),
                {
                    {name, entry(" 8MB/8 MB: \"3000\"\n") + entry(" 8MB: \"1\""), 3000U, Ppd, 2},
                    {name, entry(" 4MB: \"3000\""), 0U, Default},
                });
  }
}

TEST(OptionAttribute, PageSizes) {
  expect_rows(
      "PageSize", "A4", block("PageSize", {"A4"}),
      {
          {"ImageableArea", "*ImageableArea A4: \"13.68 12.5 581.76 829.9\"\n*PaperDimension A4: \"595 842\"",
           Rect{4939, 292453, 204964, 4586}, Ppd, 2},
          // 1, 0, 497 and 72 points.
          {"ImageableArea", "*ImageableArea A4: \"0.00000000001 -0.5 497.999991 72.0\"",
           Rect{353, 25400, 175331, 0}, Ppd, 2},
          {"ImageableArea", "*ImageableArea A4: \"0 0 72 72\"\n*ImageableArea A4: \"9 9 9 9\"",
           Rect{0, 25400, 25400, 0}, Ppd, 2},
          {"ImageableArea", "", Rect{0, 279400, 215900, 0}, Default},
          {"ImageableArea", "*ImageableArea A4: \"0 0 72\"", Rect{0, 279400, 215900, 0}, Default},
          {"PaperDimension", "*PaperDimension A4: \"595 842\"\n*PaperDimension A4: \"1 1\"",
           Size{209903, 297039}, Ppd, 2},
          // 0.18 points are 63.5 microns.
          {"PaperDimension", "*PaperDimension A4: \"0.18 0.18\"", Size{64, 64}, Ppd, 2},
          {"PaperDimension", "*PaperDimension A4: \"595.276 1e30\"", Size{210000, 2147483647}, Ppd, 2},
          {"PaperDimension", "", Size{215900, 279400}, Default},
      });
}

TEST(OptionAttribute, CustomPageSize) {
  expect_rows(
      "PageSize", "CustomPageSize", block("PageSize", {"A4"}) + "*CustomPageSize True: \"\"",
      {
          {"HWMargins", "*HWMargins: 9 18 36 72.5\n*HWMargins: 1 1 1 1", Rect{3175, 25576, 12700, 6350}, Ppd,
           2},
          {"HWMargins", "", Rect{}, Default},
          {"MaxMediaWidth", "*MaxMediaWidth: \"612\"\n*MaxMediaWidth: \"1\"", 215900U, Ppd, 2},
          {"MaxMediaWidth", "", 0U, Default},
          {"MaxMediaHeight", "*MaxMediaHeight: \"1008\"\n*MaxMediaHeight: \"1\"", 355600U, Ppd, 2},
          {"MaxMediaHeight", "", 0U, Default},
          {"ParamCustomPageSize",
           "*ParamCustomPageSize Height: 1 points 72 144\n*ParamCustomPageSize Width: 2 points 36 72\n"
           "*ParamCustomPageSize Width: 9 points 1 1\n*ParamCustomPageSize WidthOffset: 3 points 0 9\n"
           "*ParamCustomPageSize HeightOffset: 4 points 0 18\n*ParamCustomPageSize Orientation: 5 int -1 7",
           CustomSizeParams{{{2, 25400, 25400}, {1, 25400, 50800}, {3, 0, 3175}, {4, 0, 6350}, {5, -1, 7}}},
           Ppd, 2},
          {"ParamCustomPageSize", "", CustomSizeParams{}, Default},
      });
}

TEST(OptionAttribute, EachIsAvailableOnlyWhereDocumented) {
  const auto ppd =
      ppd_with(block("PageSize", {"A4"}, "*OrderDependency: 1 AnySetup *PageSize\n") +
               block("PageRegion", {"A4"}) + block("InputSlot", {"Upper"}) + block("OutputBin", {"Rear"}) +
               block("InstalledMemory", {"8MB"}) + block("F", {"A"}, "*OrderDependency: 1 AnySetup *F A\n") +
               "*CustomPageSize True: \"\"\n*NonUIOrderDependency: 1 AnySetup *CustomPageSize");
  const std::vector<std::tuple<std::string, std::string, List>> extras{
      {"PageSize", "A4", {"PaperDimension", "ImageableArea"}},
      {"PageSize",
       "CustomPageSize",
       {"OrderDependencyValue", "OrderDependencySection", "ParamCustomPageSize", "HWMargins", "MaxMediaWidth",
        "MaxMediaHeight"}},
      {"PageRegion", "A4", {}},
      {"InputSlot", "Upper", {"RequiresPageRegion"}},
      {"InputSlot", "*UseFormTrayTable", {}},
      {"OutputBin", "Rear", {"OutputOrderReversed"}},
      {"InstalledMemory", "8MB", {"VMOption", "FCacheSize"}},
      {"F", "A", {"OrderDependencyValue", "OrderDependencySection"}},
  };
  for (const auto& [feature, option, own] : extras) {
    List expected{"DisplayName", "Invocation"};
    expected.insert(expected.end(), own.begin(), own.end());
    EXPECT_EQ(ppd.option_attribute_names(feature, option), expected);
    for (const auto& other : extras) {
      for (const auto& name : std::get<List>(other)) {
        EXPECT_EQ(ppd.option_attribute(feature, option, name).has_value(), std::ranges::count(own, name) == 1)
            << option << " " << name;
      }
    }
  }
  EXPECT_FALSE(ppd.option_attribute_names("PageSize", "a4"));
}

}  // namespace
}  // namespace winppd::test

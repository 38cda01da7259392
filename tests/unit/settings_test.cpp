// A row for each rule on Microsoft's pages about SetOptions, constraints and the driver's features.
#include "winppd/settings.hpp"

#include "tests/unit/property.hpp"

namespace winppd::test {
namespace {

// "A=1,B=2"
std::vector<SelectedOption> pairs(const std::string& text) {
  std::vector<SelectedOption> found;
  const auto lines = replace_all(text, ",", "\n");
  for (const auto pair : lines_of(lines))
    found.push_back(
        {std::string(pair.substr(0, pair.find('='))), std::string(pair.substr(pair.find('=') + 1))});
  return found;
}

std::string installed(const std::string& blocks) {
  return "*OpenGroup: InstallableOptions\n" + blocks + "*CloseGroup: InstallableOptions\n";
}

std::string forbid(const std::string& sides) { return "*UIConstraints: " + sides + "\n"; }

const std::string kLevel2 = "*LanguageLevel: \"2\"\n";
const std::string kColor = "*ColorDevice: True\n";
const std::string kDuplex = block("Duplex", {"None", "DuplexTumble", "DuplexNoTumble"});
const std::string kNoUnit = installed(block("Unit", {"False", "True"})) + forbid("*Unit False *Duplex");
const std::string kNoCollator = block("Collate", {"False", "True"}) +
                                installed(block("Disk", {"False", "True"})) +
                                forbid("*Disk False *Collate True");
const std::string kOrder = block("OutputOrder", {"Normal", "Reverse"});
const std::string kBins = block("OutputBin", {"Down", "Up"}) + "*PageStackOrder Up: Reverse\n";
const std::string kCustom = block("PageSize", {"A4"}) +
                            "*CustomPageSize True: \"\"\n*MaxMediaWidth: 900\n*MaxMediaHeight: 900\n"
                            "*ParamCustomPageSize Orientation: 5 int 0 3\n";

struct Case {
  std::string entries, set, expected;  ///< An expected option of "-" stands for no pair.
  SetResult result = SetResult::NoConflict;
};

void expect_cases(OnConflict on_conflict, const std::vector<Case>& cases) {
  for (const auto& [entries, set, expected, result] : cases) {
    SCOPED_TRACE(testing::Message() << set << " on:\n" << entries);
    DriverSettings settings(ppd_with(entries));
    EXPECT_EQ(settings.set_options(pairs(set), on_conflict), result);
    for (const auto& [feature, option] : pairs(expected))
      EXPECT_EQ(settings.selected_option(feature).value_or("-"), option) << feature;
  }
}

TEST(Settings, StartingValues) {
  expect_cases(OnConflict::Keep,
               {
                   {kLevel2 + "*ADHasEuro: True", "", "%AddEuro=False"},
                   {kLevel2 + "*ADHasEuro: False\n*PSVersion: \"(3015.1) 0\"", "", "%AddEuro=True"},
                   {kLevel2 + "*PSVersion: \"(3010.999) 0\"", "", "%AddEuro=True"},
                   {kLevel2 + "*PSVersion: \"(3011.0) 0\"", "", "%AddEuro=False"},
                   {kColor + "*ADTrueGray: True", "", "%TextTrueGray=True,%GraphicsTrueGray=True"},
                   {kColor + "*ADTrueGray: False", "", "%TextTrueGray=False,%GraphicsTrueGray=False"},
                   {kLevel2 + "*FreeVM: \"2048000\"", "",
                    "%PSMemory=2000,%OutputPSLevel=2,%PagePerSheet=1,%Orientation=Portrait"},
                   {kOrder + "*DefaultOutputOrder: Reverse", "", "%PageOrder=FrontToBack"},
               });
}

TEST(Settings, RangesAndAvailability) {
  const std::string custom = "PageSize=CustomPageSize,%CustomPageSize=";
  expect_cases(
      OnConflict::Keep,
      {
          {"*ADHasEuro: False", "%AddEuro=True", "%AddEuro=False"},
          {kLevel2, "%AddEuro=False", "%AddEuro=False"},
          {kColor, "%Negative=True,%TextTrueGray=True", "%Negative=False,%TextTrueGray=True"},
          {"*ADTrueGray: True", "%Negative=True,%TextTrueGray=True", "%Negative=True,%TextTrueGray=True"},
          {"", "%JobTimeout= \t2147483647\t ,%WaitTimeout=007", "%JobTimeout=2147483647,%WaitTimeout=7"},
          {"", "%JobTimeout=2147483648,%JobTimeout=+1,%JobTimeout=-1,%JobTimeout=1 2,%JobTimeout= ",
           "%JobTimeout=0"},
          {"", "%MaxFontSizeAsBitmap=32767,%MaxFontSizeAsBitmap=32768", "%MaxFontSizeAsBitmap=32767"},
          {"", "%MinFontSizeAsOutline=0,%MinFontSizeAsOutline=32768", "%MinFontSizeAsOutline=0"},
          {"", "%PSMemory=1", "%PSMemory=172"},
          {kLevel2, "%PSMemory=248", "%PSMemory=249"},
          {kLevel2, "%OutputPSLevel=3", "%OutputPSLevel=2"},
          {kLevel2, "%OutputPSLevel=1", "%OutputPSLevel=1"},
          {"", "%OutputProtocol=Binary,%OutputProtocol=BCP", "%OutputProtocol=Binary"},
          {"*Protocols: TBCP", "%OutputProtocol=TBCP,%OutputProtocol=BCP", "%OutputProtocol=TBCP"},
          {"", "%TTDownloadFormat=Bitmap,%TTDownloadFormat=NativeTrueType", "%TTDownloadFormat=Bitmap"},
          {"*TTRasterizer: Type42", "%TTDownloadFormat=NativeTrueType", "%TTDownloadFormat=NativeTrueType"},
          {"", "%CtrlDAfter=False,%CtrlDBefore=True,%Mirroring=True,%OutputFormat=EPS,%PSErrorHandler=False",
           "%CtrlDAfter=False,%CtrlDBefore=True,%Mirroring=True,%OutputFormat=EPS,%PSErrorHandler=False"},
          {kDuplex, "%Mirroring=true,%mirroring=True,Duplex=duplextumble,Unknown=x",
           "%Mirroring=False,Duplex=None,Unknown=-"},
          {"*LeadingEdge Short: \"\"\n*LeadingEdge Long: \"\"", "LeadingEdge=Long", "LeadingEdge=-"},
          {kCustom, "%CustomPageSize=300 400 0 0 LongEdge",
           "PageSize=CustomPageSize,%CustomPageSize=300 400 0 0 LongEdge"},
          {kCustom, custom + " 300\t 400  1 2 LongEdgeFlip", "%CustomPageSize=300 400 0 0 LongEdgeFlip"},
          {kCustom, custom + "+300 400 0 0 LongEdge", "%CustomPageSize=612 792 0 0 LongEdge"},
          {kCustom, custom + "901 400 0 0 LongEdge", "%CustomPageSize=900 400 0 0 LongEdge"},
          {kCustom + "*LeadingEdge Short: \"\"", custom + "300 400 0 0 LongEdge",
           "%CustomPageSize=400 300 0 0 LongEdge"},
          {"", "%PagePerSheet=Booklet", "%PagePerSheet=1"},
          {kDuplex + kNoUnit, "%PagePerSheet=Booklet", "%PagePerSheet=1"},
          {kDuplex + kNoUnit, "Unit=True,%PagePerSheet=Booklet", "%PagePerSheet=Booklet"},
      });
}

TEST(Settings, AJobStartsFromThePpdsDefaultsAndWindowsFromItsOwn) {
  const auto ppd = ppd_with(block("InputSlot", {"Upper"}, "*DefaultInputSlot: Upper\n") +
                            block("Collate", {"False", "True"}));
  EXPECT_THAT(DriverSettings(ppd).selected_options(),
              testing::IsSupersetOf(pairs("InputSlot=*UseFormTrayTable,Collate=True")));
  EXPECT_THAT(DriverSettings(ppd, "").selected_options(),
              testing::IsSupersetOf(pairs("InputSlot=Upper,Collate=False")));
}

TEST(Settings, SideEffects) {
  const std::string off = "%MetafileSpooling=False";
  expect_cases(
      OnConflict::Keep,
      {
          {kDuplex, off + ",%PagePerSheet=Booklet",
           "%PagePerSheet=Booklet,%MetafileSpooling=True,Duplex=DuplexTumble"},
          {kDuplex, "%PagePerSheet=Booklet," + off, "%PagePerSheet=1," + off},
          {kDuplex, "Duplex=DuplexNoTumble,%PagePerSheet=Booklet", "Duplex=DuplexNoTumble"},
          {kDuplex, "%PagePerSheet=Booklet,Duplex=None", "%PagePerSheet=2,Duplex=None"},
          {kDuplex, "%PagePerSheet=Booklet,Duplex=None,Duplex=DuplexTumble", "%PagePerSheet=Booklet"},
          {kNoCollator, "Collate=True," + off, "Collate=False," + off},
          {kNoCollator, "Disk=True,Collate=True," + off, "Collate=True," + off},
          {kNoCollator, off + ",Collate=True", "%MetafileSpooling=True", SetResult::ConflictRemained},
          {kNoCollator, off + ",Collate=True,Disk=True", off},
          {"", "%PageOrder=BackToFront," + off, "%PageOrder=FrontToBack"},
          {"*DefaultOutputOrder: Reverse", off, "%PageOrder=BackToFront"},
          {"", off + ",%PageOrder=BackToFront", "%MetafileSpooling=True"},
          {kOrder, off + ",%PageOrder=BackToFront", "OutputOrder=Reverse," + off},
          {kOrder, "OutputOrder=Reverse", "%PageOrder=BackToFront"},
          {kBins, off + ",OutputBin=Up", "%MetafileSpooling=True"},
          {kBins, off + ",OutputBin=Down", off},
          {block("PageSize", {"A4", "A5"}) + block("PageRegion", {"A4", "A5"}), "PageRegion=A5",
           "PageSize=A4,PageRegion=-"},
      });
}

TEST(Settings, EnumOptionsListsWhatIsSupported) {
  const auto ppd = ppd_with(kColor + "*Protocols: BCP");
  EXPECT_EQ(ppd.options("%OutputProtocol"), (List{"ASCII", "BCP", "Binary"}));
  EXPECT_EQ(ppd.options("%PagePerSheet"), (List{"1", "2", "4", "6", "9", "16", "Booklet"}));
  EXPECT_EQ(ppd.options("%TTDownloadFormat"), (List{"Automatic", "Outline", "Bitmap"}));
  for (const auto* feature : {"%AddEuro", "%Negative", "%OutputPSLevel", "%PSMemory", "%CustomPageSize"})
    EXPECT_FALSE(ppd.options(feature)) << feature;
  EXPECT_THAT(ppd.features(),
              testing::AllOf(testing::SizeIs(20), testing::Not(testing::Contains("%Negative"))));
}

TEST(Constraints, OfEachForm) {
  const std::string features = kCustom + kDuplex + block("InputSlot", {"Upper"}) +
                               block("ManualFeed", {"False", "True"}) +
                               "*SetResolution 300dpi: \"\"\n*SetResolution 600dpi: \"\"\n";
  const List two_sided{"DuplexTumble", "DuplexNoTumble"};
  for (const auto& [constraint, set, constrained] : std::vector<std::tuple<std::string, std::string, List>>{
           {forbid("*PageSize A4 *Duplex DuplexTumble"), "PageSize=A4", {"DuplexTumble"}},
           {forbid("*Duplex DuplexTumble *PageRegion A4"), "PageSize=A4", {}},
           {forbid("*InputSlot Upper *Duplex"), "InputSlot=Upper", two_sided},
           {forbid("*ManualFeed True *Duplex"), "InputSlot=ManualFeed", two_sided},
           {"*NonUIConstraints: *CustomPageSize True *Duplex", "PageSize=CustomPageSize", two_sided},
           {forbid("*Resolution 600dpi *Duplex"), "Resolution=600dpi", two_sided},
           {forbid("*SetResolution 600dpi *Duplex"), "Resolution=600dpi", {}},
           {"*cupsUIConstraints: \"*PageSize A4 *Duplex DuplexTumble\"", "PageSize=A4", {}},
       }) {
    SCOPED_TRACE(constraint);
    DriverSettings settings(ppd_with(features + constraint));
    settings.set_options(pairs(set), OnConflict::Keep);
    EXPECT_EQ(settings.constrained_options("Duplex"), constrained);
    EXPECT_EQ(settings.why_constrained("Duplex", "DuplexTumble"), pairs(constrained.empty() ? "" : set));
    EXPECT_EQ(settings.why_constrained("Duplex", "None"), pairs(""));
  }
}

TEST(Constraints, WhatGivesWay) {
  constexpr auto kResolved = SetResult::ConflictResolved;
  const std::string media = block("Media", {"Plain", "Film", "Card"}) + forbid("*Media Film *Duplex");
  expect_cases(
      OnConflict::Resolve,
      {
          {kDuplex + media, "Duplex=DuplexTumble,Media=Film", "Duplex=DuplexTumble,Media=Plain", kResolved},
          {kDuplex + kNoUnit, "Duplex=DuplexTumble", "Duplex=None,Unit=False", kResolved},
          {block("A", {"x", "y"}) + block("B", {"z"}) + forbid("*A y *B"), "A=y", "A=y,B=-", kResolved},
      });
}

TEST(Constraints, NoSelectedOptionIsConstrainedAfterResolving) {
  check([] {
    const auto name = [](int number) { return std::string(1, static_cast<char>('A' + number)); };
    const List options{"A", "B", "C"};
    std::string text = installed(block("A", options));
    for (int feature = 1; feature < 4; ++feature) text += block(name(feature), options);
    for (int count = below(40); count > 0; --count) {
      const int first = below(4);
      text += forbid("*" + name(first) + " " + name(below(3)) + " *" + name((first + 1 + below(3)) % 4) +
                     " " + name(below(3)));
    }
    DriverSettings settings(ppd_with(text));
    settings.set_options({{"B", "C"}}, OnConflict::Resolve);
    RC_ASSERT(settings.selected_option("A") == "A");
    for (const auto& [feature, option] : settings.selected_options())
      RC_ASSERT(settings.why_constrained(feature, option).value_or(std::vector<SelectedOption>()).empty());
  });
}

}  // namespace
}  // namespace winppd::test

#include "tests/unit/support.hpp"

namespace winppd::test {
namespace {

const std::string kLongName(50, 'L');

std::string selected(const std::string& job_options, const std::string& feature) {
  static const auto ppd = ppd_with(
      "*SuggestedJobTimeout: \"4000000000\"\n*PrintPSErrors: False\n*LeadingEdge Short: \"\"\n*UseHWMargins "
      "True: \"\"\n" +
      block("PageSize", {"Letter", "A4"}) + block("PageRegion", {"Letter", "A4"}) +
      "*PaperDimension Letter: \"612 792\"\n*PaperDimension A4: \"595 842\"\n*CustomPageSize True: \"\"\n" +
      block("InputSlot", {"Upper", "Lower"}) + block("ManualFeed", {"False", "True"}) +
      block("Duplex", {"None", "DuplexNoTumble", "DuplexTumble"},
            "*DefaultDuplex: DuplexTumble\n*DefaultDuplex: None\n") +
      block("Quality", {"Draft", "Custom"}) + block(kLongName, {"A", "B"}) +
      "*SetResolution 300dpi: \"\"\n*SetResolution 600dpi: \"\"");
  for (const auto& pair : ppd.selected_options(job_options)) {
    if (pair.feature == feature) return pair.option;
  }
  return "left out";
}

TEST(Selection, MarksJobOptionsOverWindowsDefaults) {
  const std::vector<std::array<std::string, 3>> rows{
      {"", "Duplex", "DuplexTumble"},
      {"", "InputSlot", "*UseFormTrayTable"},
      {"", "%JobTimeout", "0"},
      {"", "%WaitTimeout", "300"},
      {"", "%PSErrorHandler", "False"},
      {"", "LeadingEdge", "left out"},
      {"", "UseHWMargins", "left out"},
      {"PageSize=A4", "PageSize", "A4"},
      {"PageSize=A4", "PageRegion", "left out"},
      {"PageSize=A4", "Duplex", "DuplexTumble"},
      {"pagesize=a4", "PageSize", "A4"},
      {"PageRegion=A4", "PageSize", "A4"},
      {"media=iso_a4_210x297mm", "PageSize", "A4"},
      {"media=A4,bottom", "InputSlot", "Lower"},
      {"PageSize=Custom.100x200mm", "PageSize", "CustomPageSize"},
      {"PageSize=Nothing", "PageSize", "Letter"},
      {"sides=two-sided-long-edge", "Duplex", "DuplexNoTumble"},
      {"ManualFeed=True", "InputSlot", "ManualFeed"},
      {"InputSlot=ManualFeed", "InputSlot", "ManualFeed"},
      {"InputSlot=Upper ManualFeed=False", "InputSlot", "Upper"},
      {"Quality=_Custom", "Quality", "Custom"},
      {"Quality=Custom", "Quality", "Custom"},
      {"printer-resolution=600dpi", "Resolution", "600dpi"},
      {kLongName + "=B", kLongName, "B"},
      {"winppd-wait-timeout=45", "%WaitTimeout", "45"},
      {"winppd-wait-timeout=-1", "%WaitTimeout", "300"},
      {"winppd-error-handler", "%PSErrorHandler", "True"},
  };
  for (const auto& [options, feature, option] : rows)
    EXPECT_EQ(selected(options, feature), option) << options;
}

}  // namespace
}  // namespace winppd::test

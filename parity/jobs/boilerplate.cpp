#include "parity/jobs/boilerplate.hpp"

#include <array>
#include <utility>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

constexpr std::string_view kEndOfProlog = "%%EndProlog";

// A stretch runs from a line that has the first word to one that has the second.
constexpr auto kStretches = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"/PrtVMMsg{", "/VM?"},           // Windows' page about low memory.
    {"userdict/ESPr", "ifelse put"},  // pstops's rectangles.
    {"xpdf begin", "pdfSetup"},       // Poppler's fonts.
});

// Single lines of Windows' driver, of pstops and of our filter.
constexpr auto kMarks = std::to_array<std::string_view>(
    {"Pscript_Win", " VM?", "%%[ ProductName", "%%[LastPage]", "setlinecap 1 setlinejoin", "/mysetup",
     "ehsave", "VMsave", "(\\004\\004)cvn", "userdict/ESP", "/ESPshowpage", "userdict/showpage{}",
     "winppd_handleerror", "/newerror false put} if cleartomark"});

}  // namespace

void Boilerplate::take_comment(std::string_view line) {
  if (line.starts_with("%%Creator:") && contains(line, "ps2write")) from_ghostscript_ = true;
  if (starts_with_one_of(line, {kEndOfProlog, "%%EndSetup", "%%Page:"})) until_ = {};
  if (line.starts_with("%%BeginResource: procset xpdf")) {
    until_ = kEndOfProlog;
    from_poppler_ = true;
  }
  if (line.starts_with("%%BeginResource") && from_ghostscript_) until_ = {};
}

bool Boilerplate::holds(std::string_view code_line) {
  if (!until_.empty()) {
    if (contains(code_line, until_)) until_ = {};
    return true;
  }
  // Ghostscript's reader of PDF objects.
  if (from_ghostscript_ && code_line == "10 dict dup begin") {
    until_ = kEndOfProlog;
    has_open_dictionary_ = true;
  }
  // Newer versions leave some objects, such as a font's CMap, outside every resource.
  if (from_ghostscript_ && code_line.ends_with(" 0 obj")) until_ = "endobj";
  for (const auto& [first, last] : kStretches) {
    if (contains(code_line, first)) until_ = last;
  }
  if (code_line == "end") return std::exchange(has_open_dictionary_, false);
  if (code_line == "xpdf begin" || (contains(code_line, "/Pscript_Win") && contains(code_line, " begin")))
    has_open_dictionary_ = true;
  return !until_.empty() ||
         std::ranges::any_of(kMarks, [&](std::string_view mark) { return contains(code_line, mark); });
}

bool is_descriptive_comment(std::string_view line) {
  if (!line.starts_with("%%"))
    return starts_with_one_of(
               line, {"%!", "%winppd", "%RBI", "%ADO", "%Produced by", "% Produced by", "%cupsRotation"}) ||
           line == "%";
  line.remove_prefix(2);
  return line.empty() || starts_with_one_of(line, {"+",
                                                   "Begin",
                                                   "BoundingBox",
                                                   "Copyright",
                                                   "Creator",
                                                   "CropBox",
                                                   "Document",
                                                   "End",
                                                   "EOF",
                                                   "Extensions",
                                                   "HiResBoundingBox",
                                                   "IncludeResource",
                                                   "Invocation",
                                                   "LanguageLevel",
                                                   "Orientation",
                                                   "Page",
                                                   "PDFTOPDF",
                                                   "Requirements",
                                                   "TargetDevice",
                                                   "Trailer",
                                                   "Version",
                                                   "ViewingOrientation"});
}

}  // namespace winppd

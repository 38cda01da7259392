#include "filter/postscript.hpp"

#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "filter/stream/dsc.hpp"

namespace winppd {
namespace {

// The job may have redefined anything by the time this runs, hence systemdict. Reporting and printing are
// guarded apart, so that a printer with no back channel still gets the page. What was drawn comes out first.
constexpr std::string_view kErrorHandlerCode = R"(errordict /handleerror {
  systemdict begin
  $error /newerror get {
    clear
    $error /command get dup type /stringtype ne {255 string cvs} if
    dup rcheck not {pop (--unreadable--)} if
    dup length 60 gt {0 60 getinterval} if
    $error /errorname get 255 string cvs
    2 copy mark 3 1 roll {
      (%%[ Error: ) print print (; OffendingCommand: ) print print ( ]%%\n) print flush
    } stopped cleartomark
    mark {showpage} stopped cleartomark
    mark 3 1 roll {
      grestoreall initgraphics erasepage
      /Courier findfont 10 scalefont setfont
      clippath pathbbox newpath exch pop exch pop 54 sub exch 36 add exch translate
      0 0 moveto (This job stopped because of a PostScript error.) show
      0 -24 moveto (Error: ) show show
      0 -38 moveto (Offending command: ) show show
      showpage
    } stopped cleartomark
    $error /newerror false put
  } if
  end
} put
)";

std::string error_handler() {
  return fmt::format("%%BeginResource: procset winppd_ErrorHandler 1.0 0\n{}%%EndResource\n",
                     guarded(kErrorHandlerCode));
}

// The comments are those that Windows writes, so that tools find the values in either job.
std::string timeout(std::string_view name, std::string_view seconds, std::string_view level_1_code) {
  return guarded(
      fmt::format("%%BeginNonPPDFeature: {0} {1}\n"
                  "/languagelevel where {{/languagelevel get exec 1 gt}} {{false}} ifelse\n"
                  "{{1 dict dup /{0} {1} put setuserparams}} {{{2}}} ifelse\n"
                  "%%EndNonPPDFeature\n",
                  name, seconds, level_1_code));
}

std::string comment(std::string_view prefix, std::string_view text) {
  constexpr std::size_t kLongestDscLine = 255;
  return abbreviate(std::string(prefix) + comment_text(text), kLongestDscLine) + '\n';
}

}  // namespace

std::string comment_text(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    if (is_control(c) || is_8bit(c) || c == '%') {
      safe += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
    } else {
      safe += c;
    }
  }
  return safe;
}

Spans make_spans(const JobAttributes& attributes, const Settings& settings) {
  Spans spans;
  if (!attributes.target_device().empty())
    spans.header = comment("%%TargetDevice: ", attributes.target_device());
  for (const auto& line : attributes.lines()) spans.header += comment("%winppd: ", line);
  if (settings.is_on("ErrorHandler")) spans.prolog = error_handler();
  spans.save_handler = guarded("userdict /winppd_handleerror errordict /handleerror get put\n");
  spans.restore_handler = guarded("errordict /handleerror userdict /winppd_handleerror get put\n");
  const auto job = settings.value("JobTimeout");
  const auto wait = settings.value("WaitTimeout");
  spans.setup = timeout("JobTimeout", job, job + " statusdict /setjobtimeout get exec") +
                timeout("WaitTimeout", wait, "statusdict /waittimeout " + wait + " put");
  return spans;
}

}  // namespace winppd

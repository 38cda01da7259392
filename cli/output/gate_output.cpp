#include "cli/output/gate_output.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "attrs/base/strings.hpp"
#include "cli/output/html.hpp"

namespace winppd::cli {
namespace {

std::string gate_line(const Diagnostic& news) { return fmt::format("{} [{}]", to_string(news), news.code); }

// XML forbids U+FFFE and U+FFFF, which HTML lets pass.
std::string xml_text(std::string_view text) {
  return replace_all(replace_all(escaped(text), "\xef\xbf\xbe", "\xef\xbf\xbd"), "\xef\xbf\xbf",
                     "\xef\xbf\xbd");
}

std::string junit_verdict(const GateCase& one) {
  if (!one.error.empty()) return fmt::format(R"(<error message="{}"/>)", xml_text(one.error));
  if (one.failures.empty()) return {};
  std::vector<std::string> codes;
  std::string lines;
  for (const auto& failure : one.failures) {
    if (std::ranges::count(codes, failure.code) == 0) codes.push_back(failure.code);
    lines += xml_text(gate_line(failure)) + '\n';
  }
  return fmt::format(R"(<failure message="{}">{}</failure>)", xml_text(join(codes, ", ")), lines);
}

}  // namespace

std::string gate_lines(const std::vector<Diagnostic>& news) {
  std::string text;
  for (const auto& one : news) text += gate_line(one) + '\n';
  return text;
}

std::string gate_summary(const GateTotals& totals) {
  return fmt::format("{} new, {} known, {} gone\n", totals.fresh, totals.known, totals.gone);
}

std::string junit_xml(const std::vector<GateCase>& cases) {
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
      "<testsuite name=\"winppd parity\" tests=\"{}\" failures=\"{}\" errors=\"{}\">\n",
      cases.size(), std::ranges::count_if(cases, [](const GateCase& one) { return !one.failures.empty(); }),
      std::ranges::count_if(cases, [](const GateCase& one) { return !one.error.empty(); }));
  for (const auto& one : cases)
    xml += fmt::format("<testcase classname=\"winppd.parity\" name=\"{}\">{}</testcase>\n",
                       xml_text(one.source), junit_verdict(one));
  return xml + "</testsuite>\n</testsuites>\n";
}

}  // namespace winppd::cli

#include <fmt/core.h>

#include <cmath>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "cli/output/parity_report.hpp"

namespace winppd::cli {
namespace {

constexpr std::string_view kHead = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>winppd parity report</title>
<style>
:root { color-scheme: light dark; --line: #8884; --soft: #777; --windows: #1f6fd6; --cups: #d9730d }
body { font: 15px/1.45 system-ui, sans-serif; max-width: 66rem; margin: 2rem auto; padding: 0 1rem }
h1 { margin-bottom: .2rem } h3 { margin: 1.2rem 0 .1rem; font-size: 1rem } p { margin: .2rem 0 .6rem }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: top; padding: .2rem .8rem .2rem 0; border-bottom: 1px solid var(--line) }
main table { table-layout: fixed } main th:first-child { width: 6rem } main td { overflow-wrap: anywhere }
header td:not(:last-child) { white-space: nowrap } .count { text-align: right }
main > details { border-top: 1px solid var(--line); padding: .4rem 0; content-visibility: auto; contain-intrinsic-size: auto 1.5rem }
summary { cursor: pointer; overflow-wrap: anywhere } small, figcaption { color: var(--soft); font-weight: normal }
.output, .job, .label { border-radius: .3rem; padding: 0 .4rem; font-size: .85rem; font-weight: 600; white-space: nowrap }
.output { background: #c62828; color: #fff } .job { background: #f3c14b; color: #000 } .label { background: #8883 }
.error { color: #c62828; overflow-wrap: anywhere } .windows { color: var(--windows) } .cups { color: var(--cups) }
figure { display: inline-block; vertical-align: top; width: 12rem; margin: .5rem 1rem .5rem 0; font-size: .8rem }
figure > svg { width: 12rem; height: 6.4rem }
rect { fill: none; stroke: #888; vector-effect: non-scaling-stroke }
rect.windows { stroke: var(--windows); fill: #1f6fd618; stroke-width: 1.5 }
rect.cups { stroke: var(--cups); stroke-width: 1.5; stroke-dasharray: 4 2 }
</style>
)";

std::string escaped(std::string_view text) {
  std::string html;
  for (const char c : printable(guess_utf8(text))) {
    switch (c) {
      case '&':
        html += "&amp;";
        break;
      case '<':
        html += "&lt;";
        break;
      case '>':
        html += "&gt;";
        break;
      case '"':
        html += "&quot;";
        break;
      case '\'':
        html += "&#39;";
        break;
      default:
        html += c;
    }
  }
  return html;
}

std::string badge(Impact impact, std::string_view text) {
  return fmt::format(R"(<span class="{}">{}</span>)", impact_name(impact), text);
}

// SVG's y runs down the page, and PostScript's up.
std::string rectangle(std::string_view style, const std::array<double, 4>& edges) {
  const auto [left, bottom, right, top] = edges;
  return fmt::format(R"(<rect class="{}" x="{:g}" y="{:g}" width="{:g}" height="{:g}"/>)", style, left, -top,
                     std::max(right - left, 0.0), std::max(top - bottom, 0.0));
}

// The whole sheet, and beside it the corner that differs most: most differences are under one point.
std::string figure(const Difference& difference, const Margins& margins) {
  const auto gap = [&](std::size_t edge) {
    return std::abs(margins.windows.at(edge) - margins.cups.at(edge));
  };
  const std::size_t x = gap(0) >= gap(2) ? 0 : 2;
  const std::size_t y = gap(1) >= gap(3) ? 1 : 3;
  const double largest = std::max(gap(x), gap(y));
  const double span = std::max(4.0, largest * 3);
  const auto middle = [&](std::size_t edge) {
    return (margins.windows.at(edge) + margins.cups.at(edge)) / 2;
  };
  const double width = std::max(margins.width, 1.0);
  const double height = std::max(margins.height, 1.0);
  const auto shapes = rectangle("sheet", {0, 0, width, height}) + rectangle("windows", margins.windows) +
                      rectangle("cups", margins.cups);
  return fmt::format(
      R"(<figure><svg viewBox="0 0 150 80" role="img"><svg width="70" height="80" viewBox="{:g} {:g} {:g} {:g}">{}</svg>)"
      R"(<svg x="79" y="5" width="70" height="70" viewBox="{:g} {:g} {:g} {:g}">{}</svg><rect x="79" y="5" width="70" height="70"/></svg>)"
      "<figcaption><b>{}</b>: up to {:.2f} mm apart, {} {} enlarged</figcaption></figure>\n",
      -width / 50, -height * 1.02, width * 1.04, height * 1.04, shapes, middle(x) - span / 2,
      -middle(y) - span / 2, span, span, shapes,
      escaped(without_prefix(difference.subject, "*ImageableArea ")), largest * 25.4 / 72,
      y == 1 ? "bottom" : "top", x == 0 ? "left" : "right");
}

std::string finding_html(const PpdReport& report, const ReportedFinding& reported) {
  constexpr std::size_t kRowsUnfolded = 6;
  const auto& [check, differences] = reported.finding;
  std::string figures;
  std::string table = "<table><tr><th>Where<th>Entry<th>Windows<th>CUPS\n";
  for (const auto& difference : differences) {
    table += fmt::format("<tr><td>{}<td>{}<td>{}<td>{}\n", escaped(report.place_of(difference)),
                         escaped(difference.subject), escaped(difference.windows), escaped(difference.cups));
    if (difference.drawing) figures += figure(difference, *difference.drawing);
  }
  table += "</table>";
  if (differences.size() > kRowsUnfolded)
    table = fmt::format("<details><summary>All {} values</summary>{}</details>", differences.size(), table);
  if (!figures.empty())
    figures.insert(
        0,
        R"(<p>Printable area on <b class="windows">Windows (solid)</b> and on <b class="cups">CUPS (dashed)</b>:</p>)");
  return fmt::format("<h3>{} {} <small>{} rule{}</small></h3><p>{}</p>{}{}\n",
                     badge(check->impact, impact_name(check->impact)), check->code, reported.basis(),
                     reported.known ? ", in the baseline" : "", escaped(check->effect), figures, table);
}

// With no script, a link to #only-CODE hides the PPDs that lack the finding.
std::string filters(const ParityTotals& totals) {
  std::string targets;
  std::string rules;
  for (const auto& [check, count] : totals.ppds_by_check) {
    targets += fmt::format(R"(<span id="only-{}" hidden></span>)", check->code);
    rules += fmt::format(
        "#only-{0}:target ~ main > details:not(.has-{0}) {{ display: none }}\n"
        "#only-{0}:target ~ main > h2::after {{ content: ' in PPDs with {0}' }}\n",
        check->code);
  }
  return fmt::format("<style>\n{}</style></head><body>{}\n", rules, targets);
}

}  // namespace

std::string parity_html_start(const ParityTotals& totals) {
  std::string html = std::string(kHead) + filters(totals);
  html += fmt::format(
      "<header><h1>Where Windows and CUPS differ</h1><p>{} read, {} with an output finding, {} unreadable. "
      "<small>The Windows side follows Microsoft's documents and captured jobs, not a live "
      "driver.</small></p>\n"
      "<table><tr><th>Impact<th>Code<th class=\"count\">PPDs<th>What a user would notice\n",
      counted(totals.read, "PPD"), totals.printing_differently, totals.unreadable);
  for (const auto& [check, count] : totals.ppds_by_check) {
    const auto code = totals.read > 1 ? fmt::format(R"(<a href="#only-{0}">{0}</a>)", check->code)
                                      : std::string(check->code);
    html +=
        fmt::format("<tr><td>{}<td>{}<td class=\"count\">{}<td>{}\n",
                    badge(check->impact, impact_name(check->impact)), code, count, escaped(check->effect));
  }
  html += "</table>";
  if (totals.read > 1)
    html += R"(<p><small>Click a code to list only its PPDs, or <a href="#">list all</a>.</small></p>)";
  return html + "</header><main><h2>Findings</h2>\n";
}

std::string parity_html_section(const PpdReport& report, bool expanded) {
  std::string classes;
  std::string codes;
  std::string findings;
  for (const auto& reported : report.findings) {
    const Check& check = *reported.finding.check;
    classes.append(" has-").append(check.code);
    if (check.impact == Impact::Output) codes += " " + badge(check.impact, check.code);
    findings += finding_html(report, reported);
  }
  return fmt::format(
      "<details class=\"{}\"{}><summary><b>{}</b>{} <small>{}</small></summary>\n{}</details>\n",
      trim(classes), expanded ? " open" : "", escaped(report.source), codes,
      counted(report.findings.size(), "finding"), findings);
}

std::string parity_html_error(std::string_view message) {
  return fmt::format("<p class=\"error\">{}</p>\n", escaped(message));
}

}  // namespace winppd::cli

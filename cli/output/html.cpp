#include "cli/output/html.hpp"

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"

namespace winppd::cli {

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

std::string html_head(std::string_view title) {
  return replace_all(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>TITLE</title>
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
input { font: inherit; width: 24rem; max-width: 100% } button { font: inherit }
.jobs td { font: 13px/1.45 ui-monospace, monospace; white-space: pre-wrap } .differs { background: #f3c14b33 }
.notice { border-left: .25rem solid #f3c14b; padding: .2rem .8rem; margin: .8rem 0; overflow-wrap: anywhere }
</style>
)",
                     "TITLE", title);
}

}  // namespace winppd::cli

#include <fmt/core.h>

#include <cmath>
#include <span>
#include <utility>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "cli/output/html.hpp"
#include "cli/output/parity_report.hpp"
#include "filter/text/json_writer.hpp"

namespace winppd::cli {
namespace {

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

// In fragments, most of which come again in other PPDs.
void add_finding(std::vector<std::string>& html, const PpdReport& report, const ReportedFinding& reported) {
  constexpr std::size_t kRowsUnfolded = 6;
  const auto& [check, differences] = reported.finding;
  html.push_back(fmt::format("<h3>{} {} <small>{} rule{}</small></h3><p>{}</p>",
                             badge(check->impact, impact_name(check->impact)), check->code,
                             basis_name(reported.basis()), reported.known ? ", in the baseline" : "",
                             escaped(check->effect)));
  if (differences.front().drawing)
    html.emplace_back(
        R"(<p>Printable area on <b class="windows">Windows (solid)</b> and on <b class="cups">CUPS (dashed)</b>:</p>)");
  for (const auto& difference : differences) {
    if (difference.drawing) html.push_back(figure(difference, *difference.drawing));
  }
  const bool folded = differences.size() > kRowsUnfolded;
  html.push_back(
      (folded ? fmt::format("<details><summary>All {} values</summary>", differences.size()) : "") +
      "<table><tr><th>Where<th>Entry<th>Windows<th>CUPS\n");
  for (const auto& difference : differences) {
    html.push_back("<tr><td>" + escaped(report.place_of(difference)));
    html.push_back(fmt::format("<td>{}<td>{}<td>{}\n", escaped(difference.subject),
                               escaped(difference.windows), escaped(difference.cups)));
  }
  html.emplace_back(folded ? "</table></details>\n" : "</table>\n");
}

// A long report comes as data, and shows a page of matches at a time. A section gets its body when it is
// opened.
constexpr std::string_view kScript = R"(<script>
const main = document.querySelector('main'), search = document.querySelector('input'), more = document.querySelector('button');
const data = JSON.parse(document.getElementById('data').textContent);
const html = ids => ids.map(id => data.fragments[id]).join('');
let limit = 300;
function section([name, classes, summary, ...body]) {
  const details = document.createElement('details');
  details.innerHTML = '<summary><b>' + name + '</b>' + html([summary]) + '</summary>';
  details.addEventListener('toggle', () => details.insertAdjacentHTML('beforeend', html(body)), {once: true});
  return details;
}
function show() {
  const code = location.hash.replace('#only-', ''), text = search.value.toLowerCase();
  const fits = (name, classes) => name.toLowerCase().includes(text) && (code.length < 2 || classes.split(' ').includes('has-' + code));
  let count = 0;
  if (data.sections.length) {
    const matches = data.sections.filter(([name, classes]) => fits(name, data.fragments[classes]));
    main.replaceChildren(...matches.slice(0, limit).map(section));
    count = matches.length;
  } else {
    for (const details of main.children) count += !(details.hidden = !fits(details.querySelector('b').textContent, details.className));
  }
  more.hidden = count <= limit;
  document.querySelector('h2').textContent = count + (count == 1 ? ' PPD' : ' PPDs') + (code.length < 2 ? '' : ' with ' + code);
}
more.onclick = () => { limit *= 4; show(); };
search.oninput = onhashchange = show;
show();
</script>)";

std::string header_of(const ParityTotals& totals) {
  std::string html = fmt::format(
      "</head><body><header><h1>Where Windows and CUPS differ</h1><p>{} read, {} with an output finding, {} "
      "unreadable. "
      "<small>The Windows side follows rules that were checked against Windows' own driver.</small></p>\n"
      "<table><tr><th>Impact<th>Code<th class=\"count\">PPDs<th>What a user would notice\n",
      counted(totals.read, "PPD"), totals.printing_differently, totals.unreadable);
  for (const auto& [check, count] : totals.ppds_by_check) {
    const auto code = totals.read > 1
                          ? fmt::format(R"(<a id="only-{0}" href="#only-{0}">{0}</a>)", check->code)
                          : std::string(check->code);
    html +=
        fmt::format("<tr><td>{}<td>{}<td class=\"count\">{}<td>{}\n",
                    badge(check->impact, impact_name(check->impact)), code, count, escaped(check->effect));
  }
  html += "</table>";
  if (totals.read > 1) {
    html +=
        R"(<p><small>Click a code to list only its PPDs, or <a href="#">list all</a>.</small></p><input type="search" placeholder="Filter by name" aria-label="Filter by name">)";
  }
  return html + "</header><h2>Findings</h2>\n";
}

}  // namespace

HtmlSection parity_html_section(const PpdReport& report) {
  HtmlSection section{.name = escaped(report.source), .fragments = {"", ""}};
  std::string classes;
  std::string summary;
  for (const auto& reported : report.findings) {
    const Check& check = *reported.finding.check;
    classes.append(" has-").append(check.code);
    if (check.impact == Impact::Output) summary += " " + badge(check.impact, check.code);
    add_finding(section.fragments, report, reported);
  }
  section.fragments[0] = trim(classes);
  section.fragments[1] =
      fmt::format("{} <small>{}</small>", summary, counted(report.findings.size(), "finding"));
  return section;
}

void ParityPage::add(HtmlSection section) {
  auto& [name, ids] = sections_.emplace_back(std::move(section.name), std::vector<std::size_t>());
  for (auto& fragment : section.fragments) {
    const auto [known, is_new] = ids_.try_emplace(std::move(fragment), fragments_.size());
    if (is_new) fragments_.push_back(&known->first);
    ids.push_back(known->second);
  }
}

void ParityPage::add_error(std::string_view message) {
  errors_ += fmt::format("<p class=\"error\">{}</p>\n", escaped(message));
}

std::string ParityPage::text(const ParityTotals& totals) const {
  constexpr std::size_t kMostWrittenOut = 100;
  const bool as_data = sections_.size() > kMostWrittenOut;
  std::string html = html_head("winppd parity report") + header_of(totals) + errors_ + "<main>";
  for (const auto& [name, ids] : as_data ? std::span<const Section>() : sections_) {
    html += fmt::format("<details class=\"{}\"{}><summary><b>{}</b>{}</summary>\n", *fragments_[ids[0]],
                        sections_.size() == 1 ? " open" : "", name, *fragments_[ids[1]]);
    for (const auto id : std::span(ids).subspan(2)) html += *fragments_[id];
    html += "</details>\n";
  }
  html += "</main>";
  if (totals.read > 1) {
    // Every fragment is escaped HTML, so none holds the end of a script.
    JsonWriter json;
    json.key("fragments")
        .array(std::span(fragments_).first(as_data ? fragments_.size() : 0),
               [&](const std::string* fragment) { json.string(*fragment); });
    json.key("sections")
        .array(std::span(sections_).first(as_data ? sections_.size() : 0), [&](const Section& section) {
          bool named = false;
          json.array(section.second, [&](std::size_t id) {
            if (!std::exchange(named, true)) json.string(section.first);
            json.number(static_cast<std::int64_t>(id));
          });
        });
    html += R"(<button hidden>Show more</button><script id="data" type="application/json">)" + json.finish() +
            "</script>" + std::string(kScript);
  }
  return html + "</body></html>\n";
}

}  // namespace winppd::cli

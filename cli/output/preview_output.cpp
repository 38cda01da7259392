#include "cli/output/preview_output.hpp"

#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "cli/output/html.hpp"
#include "cli/output/terminal.hpp"
#include "parity/jobs/compare_jobs.hpp"

namespace winppd::cli {
namespace {

struct Row {
  const Piece* windows = nullptr;
  const Piece* cups = nullptr;
  bool differs = false;

  [[nodiscard]] std::string basis() const {
    return std::string(windows != nullptr ? basis_name(windows->basis) : "");
  }
};

std::string text_of(const Piece* piece) { return piece != nullptr ? guess_utf8(piece_text(*piece)) : ""; }

// Each side keeps its order. Two pieces share a row where they have one subject and that costs no later pair.
std::vector<Row> rows_of(const Preview& preview) {
  const auto subjects_of = [](const DeviceControl& job) {
    std::vector<std::string> subjects;
    for (const auto& piece : job.pieces) subjects.push_back(subject_of(piece));
    return subjects;
  };
  const auto a = subjects_of(preview.windows);
  const auto b = subjects_of(preview.cups);
  const auto distance_to = [](const std::vector<std::string>& subjects, std::size_t from,
                              const std::string& subject) {
    const auto found =
        std::find(subjects.begin() + static_cast<std::ptrdiff_t>(from), subjects.end(), subject);
    return subject.empty() || found == subjects.end()
               ? std::numeric_limits<std::size_t>::max()
               : static_cast<std::size_t>(found - subjects.begin()) - from;
  };
  const auto differs = [&](const std::string& subject) {
    return !subject.empty() && std::ranges::any_of(preview.differences, [&](const Mismatch& mismatch) {
      return mismatch.subject == subject || mismatch.subject.starts_with(subject + " ");
    });
  };
  const bool reordered = std::ranges::count(preview.differences, "feature order", &Mismatch::subject) > 0;
  std::vector<Row> rows;
  for (std::size_t i = 0, j = 0; i < a.size() || j < b.size();) {
    const bool both = i < a.size() && j < b.size();
    const bool paired = both && a[i] == b[j];
    const bool left = paired || j == b.size() ||
                      (both && distance_to(b, j, a[i]) >= distance_to(a, i, b[j]) && !b[j].empty());
    const auto& subject = left ? a[i] : b[j];
    Row& row = rows.emplace_back(
        Row{.differs = differs(subject) || (reordered && !paired && subject.starts_with('*'))});
    if (left) row.windows = &preview.windows.pieces[i++];
    if (paired || !left) row.cups = &preview.cups.pieces[j++];
  }
  return rows;
}

std::string verdict_of(const Preview& preview) {
  return preview.differences.empty() ? "Windows and CUPS tell the printer the same"
                                     : counted(preview.differences.size(), "difference");
}

std::vector<std::string> notes_of(const Preview& preview) {
  std::vector<std::string> notes;
  for (const auto& [windows, cups] : preview.translations)
    notes.push_back(cups ? fmt::format("{} is -o {} in CUPS.", windows, *cups)
                         : windows + " has no CUPS option.");
  for (const auto& [option, reason] : preview.constrained)
    notes.push_back(fmt::format(
        "{} is constrained by {}. Windows' dialog would not allow both; CUPS sends both.", option, reason));
  notes.insert(notes.end(), preview.notes.begin(), preview.notes.end());
  return notes;
}

constexpr std::string_view kLegend =
    "Not compared: the marks on the pages; job names and users; blocks that have no code.";

}  // namespace

std::string preview_text(const Preview& preview) {
  constexpr std::size_t kWidest = 46;
  Table table;
  table.add({{}, {"Windows", Style::Bold}, {"CUPS", Style::Bold}, {"Windows' side is", Style::Bold}});
  for (const auto& row : rows_of(preview)) {
    const Style style = row.differs ? Style::Yellow : Style::Plain;
    table.add({{row.differs ? "!" : "", Style::Red},
               {abbreviate(text_of(row.windows), kWidest), style},
               {abbreviate(text_of(row.cups), kWidest), style},
               {row.basis(), Style::Dim}});
  }
  std::string text =
      styled(preview.source, Style::Bold) + ": " + verdict_of(preview) + "\n\n" + table.text(0) + "\n";
  if (!preview.differences.empty()) text += mismatch_table(preview.differences, "Windows", "CUPS") + "\n";
  for (const auto& note : notes_of(preview)) text += styled(note) + "\n";
  return text.append(kLegend) + "\n";
}

std::string preview_json(const Preview& preview) {
  JsonWriter json;
  json.key("source").string(preview.source);
  json.key("windows").object([&] { write_job(json, preview.windows); });
  json.key("cups").object([&] { write_job(json, preview.cups); });
  write_mismatches(json.key("differences"), preview.differences, "windows", "cups");
  json.key("driver_options").objects(preview.translations, [&](const auto& translation) {
    json.key("windows").string(translation.windows).key("cups");
    translation.cups ? void(json.string(*translation.cups)) : json.null();
  });
  json.key("constrained").objects(preview.constrained, [&](const auto& pair) {
    json.key("option").string(pair.option).key("by").string(pair.reason);
  });
  json.key("notes").strings(preview.notes);
  return json.finish();
}

std::string preview_html(const Preview& preview) {
  const auto cell = [](const Piece* piece) {
    std::string html = "<td>" + escaped(text_of(piece));
    if (piece != nullptr && !trim(piece->code).empty())
      html += "<br><small>" + escaped(abbreviate(join(words(piece->code), " "), 200)) + "</small>";
    return html;
  };
  std::string html = html_head("winppd preview") +
                     fmt::format("</head><body><h1>What Windows and CUPS would send</h1><p>{}: {}.</p>\n",
                                 escaped(preview.source), verdict_of(preview));
  html +=
      R"(<main><table class="jobs"><tr><th>Place<th class="windows">Windows<th class="cups">CUPS<th style="width: 8rem">Windows' side is)";
  for (const auto& row : rows_of(preview)) {
    html += fmt::format("\n<tr{}><td>{}{}{}{}<td>{}", row.differs ? " class=\"differs\"" : "",
                        row.differs ? "≠ " : "",
                        place_name((row.windows != nullptr ? row.windows : row.cups)->place),
                        cell(row.windows), cell(row.cups), row.basis());
  }
  html += "</table></main><h2>Differences</h2><table><tr><th>In<th>Windows<th>CUPS";
  for (const auto& [subject, windows, cups] : preview.differences)
    html += fmt::format("\n<tr><td>{}<td>{}<td>{}", escaped(subject), escaped(windows.value_or("nothing")),
                        escaped(cups.value_or("nothing")));
  html += "</table>";
  for (const auto& note : notes_of(preview)) html += "<p>" + escaped(note) + "</p>";
  return html + fmt::format("<p><small>{}</small></p></body></html>\n", kLegend);
}

}  // namespace winppd::cli

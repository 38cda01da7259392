#include "cli/output/preview_output.hpp"

#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "cli/output/html.hpp"
#include "cli/output/terminal.hpp"
#include "parity/jobs/compare_jobs.hpp"

namespace winppd::cli {
namespace {

std::string text_of(const Piece* piece) { return piece != nullptr ? guess_utf8(piece_text(*piece)) : ""; }

struct Row {
  const Piece* windows = nullptr;
  const Piece* cups = nullptr;
  bool differs = false;
  bool has_moved = false;

  [[nodiscard]] const Piece& piece() const { return *(windows != nullptr ? windows : cups); }
  [[nodiscard]] std::string basis() const {
    return std::string(windows != nullptr ? basis_name(windows->basis) : "");
  }
  [[nodiscard]] std::string cups_text() const { return text_of(cups) + (has_moved ? " (moved)" : ""); }
};

struct Rows {
  std::vector<Row> rows;
  std::string hidden;  ///< A sentence on those that are not listed.
};

// In Windows' order. What only CUPS has comes behind the piece that CUPS sends before it.
std::vector<Row> paired_rows(const Preview& preview) {
  std::vector<Row> rows;
  for (const auto& piece : preview.windows.pieces) rows.push_back({&piece});
  std::size_t next = 0;
  // What only CUPS has must not come before Windows' pieces of an earlier place, or its timeouts.
  const auto pass_earlier = [&](const Piece& piece) {
    const auto is_earlier = [&](const Piece& other) {
      return other.place < piece.place || other.name.ends_with("Timeout") || other.name == "error handler";
    };
    while (piece.place > Place::Before && next < rows.size() && is_earlier(rows[next].piece())) ++next;
  };
  for (const auto& piece : preview.cups.pieces) {
    const auto subject = subject_of(piece);
    const auto partner = std::ranges::find_if(rows, [&](const Row& row) {
      return row.cups == nullptr && !subject.empty() && subject_of(*row.windows) == subject;
    });
    const auto at = static_cast<std::size_t>(partner - rows.begin());
    if (partner != rows.end()) {
      partner->cups = &piece;
      partner->has_moved =
          piece.part == Part::Feature && (at < next || partner->windows->place != piece.place);
      if (piece.part != Part::Setting) next = std::max(next, at + 1);
    } else if (piece.part != Part::Identity && !without_document({{subject}}).empty()) {
      pass_earlier(piece);
      rows.insert(rows.begin() + static_cast<std::ptrdiff_t>(next++), {nullptr, &piece});
    }
  }
  return rows;
}

Rows rows_of(const Preview& preview) {
  Rows found{paired_rows(preview)};
  for (auto& row : found.rows) {
    const auto subject = subject_of(row.piece());
    row.differs = !subject.empty() && std::ranges::any_of(preview.differences, [&](const Mismatch& mismatch) {
      return mismatch.subject == subject || mismatch.subject.starts_with(subject + " ") ||
             (row.has_moved && mismatch.subject == "feature order");
    });
  }
  const auto idle =
      preview.lists_all ? std::set<std::string>() : idle_features(preview.windows, preview.cups);
  if (const auto count =
          std::erase_if(found.rows, [&](const Row& row) { return idle.contains(subject_of(row.piece())); }))
    found.hidden = fmt::format("Not listed: {} with no code; --all lists them.", counted(count, "block"));
  return found;
}

std::vector<std::string> origins_of(const Preview& preview) {
  using Origin = TrialOption::Origin;
  constexpr std::array<std::pair<Origin, std::string_view>, 4> kIntroductions{
      {{Origin::LpOptions, "From lpoptions"},
       {Origin::Queue, "From the queue's defaults"},
       {Origin::Mapped, "Mapped by cupsd from the other options"},
       {Origin::Server, "From cupsd's own defaults"}}};
  std::vector<std::string> lines;
  for (const auto& [origin, introduction] : kIntroductions) {
    std::vector<std::string> options;
    for (const auto& option : preview.options) {
      if (option.origin == origin) options.push_back(option.name + "=" + option.value);
    }
    if (!options.empty()) lines.push_back(fmt::format("{}: {}", introduction, join(options, " ")));
  }
  return lines;
}

std::string verdict_of(const Preview& preview) {
  return preview.differences.empty() ? "Windows and CUPS tell the printer the same"
                                     : counted(preview.differences.size(), "difference");
}

std::vector<std::string> notes_of(const Preview& preview, const Rows& rows) {
  auto notes = origins_of(preview);
  if (!preview.filters.empty())
    notes.push_back("CUPS's side came through " + join(preview.filters, ", ") + ".");
  if (!rows.hidden.empty()) notes.push_back(rows.hidden);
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
    "Not compared: the marks on the pages; job names and users; banner pages; what a plug-in adds in "
    "Windows.";

}  // namespace

std::string preview_text(const Preview& preview) {
  constexpr std::size_t kWidest = 46;
  Table table;
  table.add({{}, {"Windows", Style::Bold}, {"CUPS", Style::Bold}, {"Windows' side is", Style::Bold}});
  const Rows rows = rows_of(preview);
  for (const auto& row : rows.rows) {
    const Style style = row.differs ? Style::Yellow : Style::Plain;
    table.add({{row.differs ? "!" : "", Style::Red},
               {abbreviate(text_of(row.windows), kWidest), style},
               {abbreviate(row.cups_text(), kWidest), style},
               {row.basis(), Style::Dim}});
  }
  std::string text = styled(preview.source, Style::Bold) + ": " + verdict_of(preview) + "\n\n";
  if (!preview.differences.empty())
    text +=
        notices_text(preview.notices) + "\n" + mismatch_table(preview.differences, "Windows", "CUPS") + "\n";
  text += table.text(0) + "\n";
  for (const auto& note : notes_of(preview, rows)) text += styled(note) + "\n";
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
  write_notices(json, preview.notices);
  json.key("predicted").boolean(preview.filters.empty());
  json.key("filters").strings(preview.filters);
  json.key("options").objects(preview.options, [&](const TrialOption& option) {
    json.key("name")
        .string(option.name)
        .key("value")
        .string(option.value)
        .key("from")
        .string(origin_name(option.origin));
  });
  json.key("notes").strings(preview.notes);
  return json.finish();
}

std::string preview_html(const Preview& preview) {
  const auto cell = [](const Piece* piece, const std::string& text) {
    std::string html = "<td>" + escaped(text);
    if (piece != nullptr && !trim(piece->code).empty())
      html += "<br><small>" + escaped(abbreviate(join(words(piece->code), " "), 200)) + "</small>";
    return html;
  };
  std::string html = html_head("winppd preview") +
                     fmt::format("</head><body><h1>What Windows and CUPS would send</h1><p>{}: {}.</p>\n",
                                 escaped(preview.source), verdict_of(preview));
  for (const auto& [topic, sentence, cure] : preview.notices)
    html += fmt::format("<p class=\"notice\"><b>{}:</b> {}{}</p>\n", topic, escaped(sentence),
                        cure.empty() ? "" : "<br><code>" + escaped(cure) + "</code>");
  if (preview.notices.empty()) html += fmt::format("<p>{}</p>\n", kNothingNoticed);
  if (!preview.differences.empty())
    html += R"(<h2>All differences</h2><table><tr><th>In<th class="windows">Windows<th class="cups">CUPS)";
  for (const auto& [subject, windows, cups] : preview.differences)
    html += fmt::format("\n<tr><td>{}<td>{}<td>{}", escaped(subject), escaped(windows.value_or("nothing")),
                        escaped(cups.value_or("nothing")));
  if (!preview.differences.empty()) html += "</table>";
  html +=
      R"(<h2>The two jobs</h2><main><table class="jobs"><tr><th>Place<th class="windows">Windows<th class="cups">CUPS<th style="width: 8rem">Windows' side is)";
  const Rows rows = rows_of(preview);
  for (const auto& row : rows.rows) {
    html +=
        fmt::format("\n<tr{}><td>{}{}{}{}<td>{}", row.differs ? " class=\"differs\"" : "",
                    row.differs ? "≠ " : "", place_name(row.piece().place),
                    cell(row.windows, text_of(row.windows)), cell(row.cups, row.cups_text()), row.basis());
  }
  html += "</table></main><h2>Notes</h2>";
  for (const auto& note : notes_of(preview, rows)) html += "<p>" + escaped(note) + "</p>";
  return html + fmt::format("<p><small>{}</small></p></body></html>\n", kLegend);
}

}  // namespace winppd::cli

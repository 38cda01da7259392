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

  [[nodiscard]] const Piece& piece() const { return *(windows != nullptr ? windows : cups); }
  [[nodiscard]] std::string basis() const {
    return std::string(windows != nullptr ? basis_name(windows->basis) : "");
  }
};

struct Rows {
  std::vector<Row> rows;
  std::string hidden;  ///< A sentence on those that are not listed.
};

// In Windows' order. What only CUPS has comes behind the piece that CUPS sends before it.
std::vector<Row> paired_rows(const Preview& preview) {
  std::vector<Row> rows;
  for (const auto& piece : preview.windows.pieces) rows.push_back({&piece});
  std::ptrdiff_t next = 0;
  for (const auto& piece : preview.cups.pieces) {
    const auto subject = subject_of(piece);
    const auto partner = std::ranges::find_if(rows, [&](const Row& row) {
      return row.cups == nullptr && subject && subject_of(*row.windows) == subject;
    });
    if (partner != rows.end()) {
      partner->cups = &piece;
      if (piece.part != Part::Setting) next = std::max(next, partner - rows.begin() + 1);
    } else if (piece.part != Part::Identity && !(subject && is_about_document(*subject))) {
      rows.insert(rows.begin() + next++, {nullptr, &piece});
    }
  }
  return rows;
}

Rows rows_of(const Preview& preview) {
  Rows found{paired_rows(preview)};
  for (auto& row : found.rows) {
    const auto own = subject_of(row.piece());
    row.differs = own && std::ranges::any_of(preview.differences, [&](const Mismatch& mismatch) {
                    return mismatch.subject.part == own->part && mismatch.subject.key == own->key;
                  });
  }
  const auto idle =
      preview.lists_all ? std::set<std::string>() : idle_features(preview.windows, preview.cups);
  const auto is_idle = [&](const Row& row) {
    return row.piece().part == Part::Feature && idle.contains(row.piece().name);
  };
  if (const auto count = std::erase_if(found.rows, is_idle))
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
  if (!preview.has_windows_side) return "Windows' job for this driver cannot be predicted";
  if (preview.differences.empty() && !preview.notices.empty())
    return counted(preview.notices.size(), "notice");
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

std::string not_compared(const Preview& preview) {
  auto parts = preview.left_out;
  parts.emplace_back(
      "the marks on the pages; job names and users; banner pages; what a plug-in adds in Windows");
  return "Not compared: " + join(parts, "; ") + ".";
}

std::string count_of_the_rest(const Preview& preview) {
  std::size_t rest = preview.differences.size();
  for (const auto& notice : preview.notices) rest -= notice.differences;
  return fmt::format("--all lists both jobs, {} and {}.\n",
                     counted(rest, preview.notices.empty() ? "difference" : "more difference"),
                     counted(notes_of(preview, {}).size(), "note"));
}

std::string all_lists(const Preview& preview) {
  constexpr std::size_t kWidest = 46;
  Table table;
  table.add({{}, {"Windows", Style::Bold}, {"CUPS", Style::Bold}, {"Windows' side is", Style::Bold}});
  const Rows rows = rows_of(preview);
  for (const auto& row : rows.rows) {
    const Style style = row.differs ? Style::Yellow : Style::Plain;
    table.add({{row.differs ? "!" : "", Style::Red},
               {abbreviate(text_of(row.windows), kWidest), style},
               {abbreviate(text_of(row.cups), kWidest), style},
               {row.basis(), Style::Dim}});
  }
  std::string text =
      preview.differences.empty() ? "" : mismatch_table(preview.differences, "Windows", "CUPS") + "\n";
  text += table.text(0) + "\n";
  for (const auto& note : notes_of(preview, rows)) text += styled(note) + "\n";
  return text;
}

}  // namespace

std::string preview_text(const Preview& preview) {
  std::string text = styled(preview.source, Style::Bold) + ": " + verdict_of(preview) + "\n\n";
  if ((!preview.differences.empty() && preview.has_windows_side) || !preview.notices.empty())
    text += notices_text(preview.notices, preview.cure_names) + "\n";
  return text + (preview.lists_all ? all_lists(preview) : count_of_the_rest(preview)) +
         styled(not_compared(preview)) + "\n";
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
  write_notices(json, preview.notices, preview.cure_names);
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
  for (const auto& notice : preview.notices)
    html += fmt::format(
        "<p class=\"notice\"><b>{}:</b> {}{}</p>\n", topic_name(notice.topic), escaped(notice.sentence),
        notice.cure ? "<br><code>" + escaped(cure_command(*notice.cure, preview.cure_names)) + "</code>"
                    : "");
  if (preview.notices.empty() && preview.has_windows_side)
    html += fmt::format("<p>{}</p>\n", kNothingNoticed);
  if (!preview.differences.empty())
    html += R"(<h2>All differences</h2><table><tr><th>In<th class="windows">Windows<th class="cups">CUPS)";
  for (const auto& [subject, windows, cups] : preview.differences)
    html += fmt::format("\n<tr><td>{}<td>{}<td>{}", escaped(subject.text()),
                        escaped(windows.value_or("nothing")), escaped(cups.value_or("nothing")));
  if (!preview.differences.empty()) html += "</table>";
  html +=
      R"(<h2>The two jobs</h2><main><table class="jobs"><tr><th>Place<th class="windows">Windows<th class="cups">CUPS<th style="width: 8rem">Windows' side is)";
  const Rows rows = rows_of(preview);
  for (const auto& row : rows.rows) {
    html +=
        fmt::format("\n<tr{}><td>{}{}{}{}<td>{}", row.differs ? " class=\"differs\"" : "",
                    row.differs ? "≠ " : "", place_name(row.piece().place),
                    cell(row.windows, text_of(row.windows)), cell(row.cups, text_of(row.cups)), row.basis());
  }
  html += "</table></main><h2>Notes</h2>";
  for (const auto& note : notes_of(preview, rows)) html += "<p>" + escaped(note) + "</p>";
  return html + fmt::format("<p><small>{}</small></p></body></html>\n", escaped(not_compared(preview)));
}

}  // namespace winppd::cli

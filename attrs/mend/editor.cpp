#include "attrs/mend/editor.hpp"

namespace winppd {
namespace {

std::string_view first_line_end(const Document& document) {
  for (const auto& entry : document.entries) {
    const auto at = entry.raw.find_first_of("\r\n");
    if (at != std::string_view::npos) return line_end_at(entry.raw, at);
  }
  return "\n";
}

}  // namespace

Editor::Editor(const Document& document, std::set<Cause> undone)
    : document_(document), undone_(std::move(undone)), line_end_(first_line_end(document)) {
  if (undone_.contains(Cause::Syntax)) return;
  for (const auto& [after, entry] : document_.insertions) additions_[document_.at(after)].push_back(entry);
}

const Entry& Editor::edited(const Entry& original) const {
  const auto replaced = replacements_.find(&original);
  return replaced == replacements_.end() ? original : replaced->second;
}

const Entry* Editor::current(const Entry& original) const {
  const Entry& entry = edited(original);
  return is_live(entry) ? &entry : nullptr;
}

void Editor::replace(const Entry& original, Entry replacement) {
  replacement.raw = original.raw;
  replacement.lead = original.lead;
  replacement.file = original.file;
  replacement.cause = Cause::None;
  if (replacement.fate != Fate::Dropped) replacement.fate = Fate::Rewritten;
  replacements_[&original] = replacement;
}

void Editor::drop(const Entry& original) { replace(original, {.fate = Fate::Dropped}); }

void Editor::insert_after(const Entry& place, const Entry& added) {
  auto& additions = additions_[&place];
  // Before any supplied *CloseUI or *CloseGroup, so that it stays in the same block as `place`.
  const auto closes = [](const Entry& entry) { return contains(entry.keyword, "Close"); };
  additions.insert(std::ranges::find_if(additions, closes), added);
}

void Editor::drop_block_header(const Entry& header) {
  drop(header);
  for (const auto& [after, entry] : document_.insertions) {
    if (document_.at(entry.block) != &header) continue;
    std::erase_if(additions_[document_.at(after)],
                  [](const Entry& added) { return added.keyword.ends_with("CloseUI"); });
  }
}

std::string Editor::text() const {
  std::string text;
  text.reserve(document_.untouched.size());
  const Entry* header = undone_.contains(Cause::Syntax) ? nullptr : document_.first({"PPD-Adobe"});
  if (header != nullptr) write(text, *header);

  for (const auto& original : document_.entries) {
    if (original.file != 0 && undone_.contains(Cause::Include)) continue;
    if (original.fate != Fate::Skipped || is_undone(original))
      write_raw(text, original.raw.substr(0, original.lead));
    if (&original != header) write(text, original);
    if (const auto added = additions_.find(&original); added != additions_.end()) {
      for (const auto& entry : added->second) write_fresh(text, entry, kind_of(entry));
    }
  }
  return text;
}

void Editor::write(std::string& text, const Entry& original) const {
  const Entry& entry = edited(original);
  if (entry.fate == Fate::Kept || is_undone(entry)) {
    write_raw(text, entry.raw.substr(entry.lead));
  } else if (entry.fate == Fate::Rewritten) {
    // The document knows a renamed entry only by its old name.
    write_fresh(text, entry, kind_of(original));
  } else if (entry.fate == Fate::Dropped && entry.cause == Cause::Syntax) {
    // A line that could not be understood stays readable, as a comment.
    const auto lines = with_lf_line_ends(trim_right(entry.raw.substr(entry.lead)));
    for (std::size_t start = 0; start < lines.size();) {
      const auto end = std::min(lines.find('\n', start), lines.size());
      auto comment = "*% " + lines.substr(start, end - start);
      std::erase_if(comment, [](char c) { return is_control(c) && c != '\t'; });
      write_fresh(text, {.value = comment}, ValueKind::Other);
      start = end + 1;
    }
  }
}

void Editor::write_raw(std::string& text, std::string_view raw) const {
  // The last line of an included file, or of the PPD before an addition, may lack its end.
  if (!raw.empty() && !text.empty() && text.back() != '\n' && text.back() != '\r') text += line_end_;
  text += raw;
}

ValueKind Editor::kind_of(const Entry& entry) const {
  if (document_.is_jcl(entry) ||
      is_one_of(entry.keyword, {"JCLBegin", "JCLEnd", "JCLToPSInterpreter", "NickName", "ShortNickName",
                                "Product", "PSVersion"})) {
    return ValueKind::Hex;
  }
  const bool is_code = document_.is_option(entry) || entry.keyword.starts_with("winppd") ||
                       starts_with_one_of(entry.keyword, {"?", "Custom", "JobPatch", "SymbolValue"});
  return is_code ? ValueKind::PostScript : ValueKind::Other;
}

void Editor::write_fresh(std::string& text, const Entry& entry, ValueKind kind) const {
  std::string lines;
  for (const char c : statement_text(entry, kind)) c == '\n' ? lines += line_end_ : lines += c;
  write_raw(text, lines);
}

}  // namespace winppd

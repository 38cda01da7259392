#include "filter/stream/wrapper_editor.hpp"

#include <fmt/core.h>

#include <utility>

#include "attrs/base/strings.hpp"
#include "filter/stream/dsc.hpp"

namespace winppd {
namespace {

constexpr std::string_view kEnter = "@PJL ENTER LANGUAGE=POSTSCRIPT\n";

std::string marked(std::string_view lines) { return fmt::format("{0}begin\n{1}{0}end\n", kPjlMark, lines); }

bool has_command(std::string_view lines, std::string_view command) {
  return std::ranges::any_of(lines_of(lines), [&](std::string_view line) {
    take_word(line);
    return equal_ignoring_case(first_word(line), command);
  });
}

}  // namespace

void WrapperEditor::start_gap() {
  last_ = WrapperItem::Foreign;
  place_ = after_exit_ = stream_.position();
  first_exit_ = after_eoj_ = std::nullopt;
}

// Our lines come after all of the job's own PJL, since the last word counts and JOB resets what came before.
void WrapperEditor::take(WrapperItem item, JobStream::Offset start) {
  if (item == WrapperItem::Exit && !first_exit_) first_exit_ = start;
  if (item == WrapperItem::Exit) after_exit_ = stream_.position();
  if (item == WrapperItem::EndOfJob && first_exit_ && !after_eoj_) after_eoj_ = stream_.position();
  // Other text ends PJL. Behind PJL, it is a ticket that belongs to the PostScript.
  if (item == WrapperItem::Foreign && (last_ == WrapperItem::Enter || last_ == WrapperItem::Pjl)) return;
  last_ = item;
  place_ = item == WrapperItem::Enter ? start : stream_.position();
}

void WrapperEditor::open(const AddedLines& lines) {
  if (is_open_ || (lines.pjl.empty() && lines.pjl_end.empty())) return;
  is_open_ = true;
  is_own_ = last_ == WrapperItem::Foreign;
  closing_lines_ = lines.pjl_end;
  if (is_own_) {
    if (!has_command(closing_lines_, "EOJ")) closing_lines_.insert(0, "@PJL EOJ\n");
    stream_.insert(place_, fmt::format("{}{}open\n{}{}{}", kUniversalExit, kPjlMark,
                                       has_command(lines.pjl, "JOB") ? "" : "@PJL JOB\n", lines.pjl, kEnter));
  } else if (has_pjl()) {
    add_to_pjl(lines.pjl);
  } else if (!lines.pjl.empty()) {
    stream_.insert(place_, fmt::format("{}enter\n{}{}", kPjlMark, lines.pjl, kEnter));
  }
}

// A JOB line resets what was set before it, so it goes around the job's own PJL.
void WrapperEditor::add_to_pjl(std::string_view lines) {
  std::string first;
  std::string last;
  for (const auto line : lines_of(lines)) (has_command(line, "JOB") ? first : last).append(line) += '\n';
  if (!first.empty()) stream_.insert(after_exit_, marked(first));
  if (!first.empty() && !has_command(closing_lines_, "EOJ")) closing_lines_.insert(0, "@PJL EOJ\n");
  if (!last.empty()) stream_.insert(place_, marked(last));
}

void WrapperEditor::close() {
  if (!std::exchange(is_open_, false) || closing_lines_.empty()) return;
  if (after_eoj_ && !is_own_) return stream_.insert(*after_eoj_, marked(closing_lines_));
  stream_.insert(first_exit_.value_or(stream_.position()),
                 fmt::format("{0}{1}close\n{2}{0}", kUniversalExit, kPjlMark, closing_lines_));
}

}  // namespace winppd

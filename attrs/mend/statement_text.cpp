#include "attrs/mend/statement_text.hpp"

#include <fmt/core.h>

#include "attrs/base/strings.hpp"
#include "attrs/prepare/limits.hpp"

namespace winppd {
namespace {

constexpr std::size_t kFoldedLine = 240;

std::string hex(char c) { return fmt::format("<{:02X}>", static_cast<unsigned char>(c)); }

// Follows PostScript far enough to know what a line break would mean.
class PostScriptState {
 public:
  void take(char c) {
    if (in_comment_) {
      in_comment_ = c != '\n';
    } else if (depth_ == 0) {
      in_comment_ = c == '%';
      depth_ = c == '(' ? 1 : 0;
    } else if (escape_left_ > 0 && (escape_left_ == kLongestEscape || is_digit(c))) {
      escape_left_ = is_digit(c) ? escape_left_ - 1 : 0;
    } else {
      escape_left_ = c == '\\' ? kLongestEscape : 0;
      depth_ += (c == '(' ? 1 : 0) - (c == ')' ? 1 : 0);
    }
    if (!in_comment_ && depth_ == 0)
      in_hex_ = c == '<' ? previous_ != '<' : in_hex_ && (is_letter(c) || is_digit(c) || is_space(c));
    previous_ = c;
  }

  // What to put before `next` to start a new line there, or nothing if no line can start there.
  [[nodiscard]] std::string_view line_break_before(char next) const {
    if (in_comment_) return "\n%";
    if (depth_ > 0) return escape_left_ == 0 && next != '*' ? "\\\n" : "";
    const bool between_tokens =
        is_space(next) || next == '{' || next == '[' || next == '(' || (next == '/' && previous_ != '/');
    return between_tokens || (in_hex_ && previous_ != '<') ? "\n" : "";
  }

 private:
  static constexpr int kLongestEscape = 3;
  int depth_ = 0;
  int escape_left_ = 0;
  bool in_comment_ = false;
  bool in_hex_ = false;
  char previous_ = 0;
};

// Appends `value`, breaking each line that is too long at the last place that `break_before` allows.
template <typename BreakBefore>
void append_folded(std::string& text, std::string_view value, BreakBefore break_before) {
  std::size_t line_start = 0;
  std::size_t break_at = npos;
  std::string line_break;
  for (std::size_t i = 0; i < value.size(); ++i) {
    if (auto candidate = break_before(i); !candidate.empty() && text.size() - line_start <= kFoldedLine) {
      break_at = text.size();
      line_break = std::move(candidate);
    }
    text += value[i];
    if (value[i] == '\n') {
      line_start = text.size();
      break_at = npos;
    } else if (text.size() - line_start + (i + 1 == value.size() ? 1 : 0) > limits::kLibraryLine &&
               break_at != npos) {
      // A hex break spells the character that it stands in for.
      text.replace(break_at, line_break.starts_with('<') ? 1 : 0, line_break);
      line_start = break_at + line_break.find('\n') + 1;
      break_at = npos;
    }
  }
}

void append_value(std::string& text, std::string_view value, ValueKind kind) {
  PostScriptState state;
  bool in_hex = false;
  append_folded(text, value, [&](std::size_t i) -> std::string {
    const char c = value[i];
    if (kind == ValueKind::PostScript) {
      std::string line_break(state.line_break_before(c));
      state.take(c);
      return line_break;
    }
    if (kind == ValueKind::Other) return is_space(c) || i % kFoldedLine == 0 ? "\n" : "";
    const bool inside = in_hex || c == '<';
    in_hex = inside && c != '>';
    return inside || c == '\n' ? "" : hex(c).insert(3, "\n");
  });
}

std::string comment_lines(std::string_view text) {
  if (!text.starts_with("*%")) return std::string(text) + '\n';
  std::string lines;
  for (text.remove_prefix(2); lines.empty() || !text.empty();) {
    std::size_t length = text.size() > kFoldedLine ? text.rfind(' ', kFoldedLine) : text.size();
    if (length == npos || length == 0) length = std::min(kFoldedLine, text.size());
    lines.append("*%").append(text.substr(0, length)) += '\n';
    text.remove_prefix(length);
  }
  return lines;
}

std::string translation_text(std::string_view translation, std::size_t room) {
  std::string text;
  for (const char c : translation) text += is_control(c) && c != '\t' ? hex(c) : std::string(1, c);
  if (text.size() <= room) return text;
  // It cannot be folded. CUPS shows no more than this anyway.
  text.resize(std::min(room, limits::kLibraryTranslation));
  if (const auto open = text.rfind('<'); open != npos && text.find('>', open) == npos) text.resize(open);
  return text;
}

}  // namespace

std::string statement_text(const Entry& entry, ValueKind kind) {
  if (entry.keyword.empty()) return comment_lines(entry.value);
  std::string text = name_of(key_of(entry));
  if (!entry.translation.empty()) {
    constexpr std::size_t kRoomForValue = 15;
    text.append(entry.option.empty() ? " /" : "/");
    text += translation_text(entry.translation, limits::kLibraryLine - std::min(limits::kLibraryLine,
                                                                                text.size() + kRoomForValue));
  }
  text += ": ";
  if (!entry.quoted && text.size() + entry.value.size() <= limits::kLibraryLine)
    return text.append(entry.value) + '\n';

  std::string value(entry.value);
  std::erase(value, '"');
  append_value(text += '"', value, kind);
  return text + (contains(text, "\n") ? "\"\n*End\n" : "\"\n");
}

}  // namespace winppd

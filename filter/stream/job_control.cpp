#include "filter/stream/job_control.hpp"

#include <optional>

#include "attrs/base/strings.hpp"
#include "filter/stream/dsc.hpp"

namespace winppd {
namespace {

using namespace std::string_view_literals;

std::string squeezed(std::string_view command) {
  auto text = lower_case(command);
  std::erase_if(text, is_space);
  return text;
}

bool looks_like_program(std::string_view line) {
  return !line.starts_with("%PDF") &&
         std::ranges::none_of(line, [](char c) { return is_control(c) && c != '\t'; });
}

// Skips the longest piece that stands at the cursor. A "%!" may start the job, so it needs its whole line.
bool skip_piece(JobStream& stream, const Wrapper& wrapper) {
  constexpr std::size_t kLongestPiece = 4096;
  const auto line = stream.line(kLongestPiece);
  const WrapperPiece* longest = nullptr;
  for (const auto& piece : wrapper) {
    const bool fits =
        line.starts_with("%!") ? line == piece.text && line != "%!" : line.starts_with(piece.text);
    if (fits && (longest == nullptr || piece.text.size() > longest->text.size())) longest = &piece;
  }
  if (longest == nullptr) return false;
  if (longest->takes_parameter) return stream.skip_line();
  stream.skip(longest->text.size());
  return true;
}

bool starts_document(std::string_view line) {
  return starts_with_one_of(line, {"%!PS", "%PDF", "RaS", "2SaR", "3SaR", "UNIRAST", "\xff\xd8", "\x89PNG"});
}

// These two are followed by a counted file, which may well be PostScript.
bool brings_a_file(std::string_view line) {
  return is_pjl(line) && starts_with_one_of(squeezed(line.substr(4)), {"fsdownload", "fsappend"});
}

std::optional<WrapperItem> item_of(std::string_view line) {
  if (line.starts_with(kUniversalExit)) return WrapperItem::Exit;
  if (line.empty() || line.starts_with('%') || (reset_length(line) > 0 && !line.starts_with('\x1b')))
    return std::nullopt;
  if (!equal_ignoring_case(line.substr(0, 4), "@PJL")) return WrapperItem::Foreign;
  if (!language_entered(line).empty()) return WrapperItem::Enter;
  return squeezed(line.substr(4)).starts_with("eoj") ? WrapperItem::EndOfJob : WrapperItem::Pjl;
}

}  // namespace

std::size_t reset_length(std::string_view text) {
  for (const auto reset :
       {kUniversalExit, "\x04"sv, "\0"sv, " "sv, "\t"sv, "\x01M"sv, "\x1b\x01"sv, "\033E"sv}) {
    if (text.starts_with(reset)) return reset.size();
  }
  return 0;
}

bool is_pjl(std::string_view line) { return is_one_of(lower_case(line.substr(0, 4)), {"@pjl", "@ejl"}); }

bool is_oce_ticket(std::string_view line) { return starts_with_one_of(line, {"%!OCE", "%!*Oce"}); }

std::string language_entered(std::string_view pjl_line) {
  constexpr std::string_view kEnter = "enterlanguage=";
  const auto command = squeezed(pjl_line.substr(4));
  return command.starts_with(kEnter) ? command.substr(kEnter.size()) : "";
}

bool find_postscript(JobStream& stream, const std::function<const Wrapper&()>& wrapper,
                     const WrapperListener& listener) {
  bool announced = false;
  bool other_language = false;  // Some PPDs enter PCL for a command or two of their own.
  bool at_line_start = true;
  while (!stream.at_end()) {
    const auto line = stream.line();
    const auto start = stream.position();
    const auto item = item_of(line);
    if (const std::size_t length = reset_length(line)) {
      // Padding goes in one step, or each of its bytes would have the whole line read again.
      stream.skip(std::max(length, std::min(line.find_first_not_of("\0\x04 \t"sv), line.size())));
      at_line_start = false;
    } else if (is_pjl(line) || line.empty() || is_oce_ticket(line)) {
      if (brings_a_file(line)) return false;
      if (const auto language = is_pjl(line) ? language_entered(line) : ""; !language.empty()) {
        announced = language.starts_with("postscript");
        other_language = !announced && !language.starts_with("auto");
      }
      stream.skip_line();
      at_line_start = true;
    } else {
      const bool is_postscript =
          !other_language &&
          (line.starts_with("%!") || (announced && at_line_start && looks_like_program(line)));
      if (starts_document(line) || !skip_piece(stream, wrapper())) return is_postscript;
      at_line_start = false;
    }
    if (item) listener(*item, start);
  }
  return false;
}

}  // namespace winppd

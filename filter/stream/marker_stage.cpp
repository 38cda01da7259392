#include "filter/stream/marker_stage.hpp"

#include <utility>

#include "attrs/base/strings.hpp"
#include "filter/stream/dsc.hpp"
#include "filter/stream/job_control.hpp"

namespace winppd {
namespace {

constexpr std::size_t kLongestControlLine = 4096;

bool ends_line(char c) { return c == '\n' || c == '\r'; }

bool is_marked(std::string_view line, const MarkedLine& marked) {
  if (!line.starts_with(marked.start)) return false;
  line.remove_prefix(marked.start.size());
  return line.empty() || !(marked.is_whole || is_letter(line.front()) || is_digit(line.front()));
}

}  // namespace

std::size_t MarkerStage::read(std::span<char> buffer) {
  constexpr std::size_t kMostHeld = std::size_t{1} << 20U;
  if (delivered_ == ready_.size()) {
    ready_.clear();
    delivered_ = 0;
    while (!has_ended_ && (ready_.empty() || (!has_reached_a_page_ && ready_.size() < kMostHeld)))
      take_block();
  }
  const std::size_t count = ready_.copy(buffer.data(), buffer.size(), delivered_);
  delivered_ += count;
  return count;
}

void MarkerStage::forward_rest() {
  ready_.erase(0, std::exchange(delivered_, 0));
  for (forwards_ = true; !has_ended_ || !ready_.empty();) {
    if (!ready_.empty()) inner_.write(ready_);
    ready_.clear();
    if (!has_ended_) take_block();
  }
}

void MarkerStage::take_block() {
  const std::size_t count = inner_.read(std::span(block_).subspan(carried_));
  has_ended_ = count == 0;
  std::string_view text(block_.data(), carried_ + count);
  while (!text.empty()) {
    const std::size_t taken = state_ == State::Control ? take_control(text) : take_pages(text);
    if (taken == 0) break;
    text.remove_prefix(taken);
  }
  carried_ = text.size();
  std::char_traits<char>::move(block_.data(), text.data(), text.size());
  if (has_ended_ && !line_before_.empty()) reach_first_page();
}

std::size_t MarkerStage::take_control(std::string_view text) {
  const auto start = text.substr(0, kLongestControlLine);
  const auto length = static_cast<std::size_t>(std::ranges::find_if(start, ends_line) - start.begin());
  if (length == text.size() && length < kLongestControlLine && !has_ended_) return 0;
  const auto end = text.substr(length, length < start.size() ? 1 : 0);
  if (ends_line(last_byte_)) {
    take_line(text.substr(0, length), end);
  } else {
    pass_on(text.substr(0, length + end.size()));
  }
  last_byte_ = text[length + end.size() - 1];
  return length + end.size();
}

void MarkerStage::take_line(std::string_view line, std::string_view end) {
  while (line.starts_with(kUniversalExit) || line.starts_with('\x04')) {
    pass_on(line.substr(0, reset_length(line)));
    line.remove_prefix(reset_length(line));
  }
  if (line.empty()) return pass_on(end);
  const auto before = std::exchange(line_before_, line);
  for (const auto& marked : rules_.lines) {
    if (!is_marked(line, marked) || (!marked.behind.empty() && marked.behind != before)) continue;
    const auto replacement = marked.replacement();
    if (marked.is_whole && replacement.empty()) return;
    return pass_on(std::string(replacement).append(line.substr(marked.start.size())).append(end));
  }
  follow_nesting(line);
  const auto language = is_pjl(line) ? language_entered(line) : "";
  if (nesting_ == 0 && line.starts_with("%%Page:")) {
    state_ = State::PostScriptPages;
  } else if (line.starts_with("%PDF-") ||
             (!language.empty() && !starts_with_one_of(language, {"postscript", "auto"}))) {
    // Some PostScript PPDs enter PCL for a command or two, and some converters quote a PDF's first line.
    if (!rules_.is_for_postscript || !language.empty()) state_ = State::OtherPages;
  }
  if (state_ == State::PostScriptPages || (state_ == State::OtherPages && !rules_.is_for_postscript))
    reach_first_page();
  pass_on(line);
  pass_on(end);
}

// Only a UEL, or the first line of more PostScript, starts another job.
std::size_t MarkerStage::take_pages(std::string_view text) {
  constexpr std::size_t kLongestSign = 16;
  auto at = text.find('%');
  for (; at != std::string_view::npos; at = text.find('%', at + 1)) {
    const char before = at > 0 ? text[at - 1] : last_byte_;
    const bool starts_line = state_ == State::PostScriptPages && (ends_line(before) || before == '\x04');
    if (before != '\x1b' && !starts_line) continue;
    const auto sign = text.substr(at, kLongestSign);
    if (sign.size() < kLongestSign && !has_ended_) break;
    if (starts_line) follow_nesting(sign);
    const bool is_exit = !starts_line && sign.starts_with(kUniversalExit.substr(1));
    if (is_exit || (starts_line && nesting_ == 0 &&
                    starts_with_one_of(sign, {"%!PS-Adobe-3.0\n", "%!PS-Adobe-3.0\r"}))) {
      at += is_exit ? kUniversalExit.size() - 1 : kLongestSign - 1;
      state_ = State::Control;
      nesting_ = 0;
      pass_on(text.substr(0, at));
      last_byte_ = '\n';
      return at;
    }
  }
  text = text.substr(0, at);
  if (!text.empty()) last_byte_ = text.back();
  pass_on(text);
  return text.size();
}

void MarkerStage::follow_nesting(std::string_view line) {
  if (line.starts_with("%%BeginDocument")) ++nesting_;
  if (line.starts_with("%%EndDocument") && nesting_ > 0) --nesting_;
}

void MarkerStage::reach_first_page() {
  if (!std::exchange(has_reached_a_page_, true) && rules_.before_first_page) rules_.before_first_page();
}

// Long stretches of pages go out without a copy.
void MarkerStage::pass_on(std::string_view bytes) {
  if (!forwards_ || !has_reached_a_page_ || bytes.size() <= kLongestControlLine) {
    ready_ += bytes;
    return;
  }
  if (!ready_.empty()) inner_.write(ready_);
  ready_.clear();
  inner_.write(bytes);
}

}  // namespace winppd

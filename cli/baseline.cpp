#include "cli/baseline.hpp"

#include <algorithm>

#include "attrs/base/unicode.hpp"
#include "cli/ppd_input.hpp"
#include "filter/text/json_reader.hpp"

namespace winppd::cli {
namespace {

constexpr std::size_t kBlock = std::size_t{1} << 20U;
constexpr std::size_t kLargestFile = std::size_t{1} << 30U;

std::string_view file_name_of(std::string_view source) {
  return source.substr(source.find_last_of("/\\") + 1);
}

// In folders, counted from the end. The same path beats any other.
std::size_t likeness(std::string_view a, std::string_view b) {
  if (a == b) return std::string_view::npos;
  const auto differs = std::mismatch(a.rbegin(), a.rend(), b.rbegin(), b.rend()).first;
  return static_cast<std::size_t>(std::count(a.rbegin(), differs, '/'));
}

std::size_t fingerprint(std::initializer_list<std::string_view> parts) {
  std::string text;
  for (const auto part : parts) text.append(guess_utf8(part)) += '\0';
  return std::hash<std::string>()(text);
}

std::size_t warning_fingerprint(std::string_view code, std::string_view message) {
  std::string text;
  for (const char c : message) {
    if (!is_digit(c) || !text.ends_with("line ")) text += c;
  }
  return fingerprint({code, text});
}

std::vector<std::size_t> fingerprints_in(const rapidjson::Value& record) {
  std::vector<std::size_t> found;
  for (const auto& finding : items_of(record, "findings")) {
    for (const auto& item : items_of(finding, "items"))
      found.push_back(fingerprint({text_of(finding, "code"), text_of(item, "subject"),
                                   text_of(item, "windows"), text_of(item, "cups")}));
  }
  for (const char* list : {"warnings", "mistakes"}) {
    if (!record.HasMember(list)) continue;
    for (const auto& warning : items_of(record, list))
      found.push_back(warning_fingerprint(text_of(warning, "code"), text_of(warning, "message")));
  }
  found.shrink_to_fit();
  return found;
}

unsigned lines_in(std::string_view text) { return static_cast<unsigned>(std::ranges::count(text, '\n')); }

}  // namespace

bool Known::strike_off(std::size_t fingerprint) {
  const auto found = std::ranges::find(left_, fingerprint);
  if (found == left_.end()) return false;
  left_.erase(found);
  taken_.push_back(fingerprint);
  return true;
}

bool Known::take(const Check& check, const Difference& difference) {
  const auto own = fingerprint({check.code, difference.subject, difference.windows, difference.cups});
  return strike_off(own) || std::ranges::count(taken_, own) > 0;
}

bool Known::take(const Diagnostic& warning) {
  return strike_off(warning_fingerprint(warning.code, warning.message));
}

// A few records at a time, as a large baseline has tens of megabytes.
Baseline::Baseline(const std::string& path) {
  const File file = open_input(path);
  std::string text;
  std::size_t offset = 0;
  unsigned line = 1;
  try {
    text = read_up_to(file.get(), kBlock);
    if (!text.starts_with('{')) {
      text += read_up_to(file.get(), kLargestFile);
      unwrap_unicode_file(text);
    }
    for (std::string more; !(more = read_up_to(file.get(), kBlock)).empty();) {
      const auto next_record = more.rfind("\n{");
      text += more.substr(0, next_record);
      if (text.size() > kLargestFile) throw std::runtime_error("a record is too large");
      if (next_record == std::string::npos) continue;
      add_records(text, offset);
      line += lines_in(text);
      text = more.substr(next_record);
    }
    add_records(text, offset);
  } catch (const std::runtime_error& error) {
    throw Error({"bad-baseline", path, line + lines_in(std::string_view(text).substr(0, offset)),
                 std::string("not the output of `winppd parity --json`: ") + error.what()});
  }
}

void Baseline::add_records(const std::string& text, std::size_t& offset) {
  rapidjson::StringStream stream(text.c_str());
  for (rapidjson::SkipWhitespace(stream); stream.Peek() != '\0'; rapidjson::SkipWhitespace(stream)) {
    offset = stream.Tell();
    const auto record = read_json(stream);
    const auto source = text_of(record, "source");
    if (record.HasMember("error")) continue;
    Known known;
    known.left_ = fingerprints_in(record);
    known.lacks_mistakes_ = !record.HasMember("mistakes");
    size_ += known.left_.size();
    by_file_name_.emplace(file_name_of(source), std::pair(std::string(source), std::move(known)));
  }
}

Known Baseline::of(std::string_view source) const {
  const auto path = guess_utf8(source);
  const auto [first, last] = by_file_name_.equal_range(file_name_of(path));
  Known all;
  std::size_t best = 0;
  for (auto namesake = first; namesake != last; ++namesake) {
    const auto& [its_path, known] = namesake->second;
    const auto own = likeness(path, its_path);
    if (own < best) continue;
    if (own > std::exchange(best, own)) all = {};
    all.left_.insert(all.left_.end(), known.left_.begin(), known.left_.end());
    all.lacks_mistakes_ = all.lacks_mistakes_ || known.lacks_mistakes_;
  }
  return all;
}

}  // namespace winppd::cli

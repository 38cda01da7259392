#include "package/inf_file.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/prepare/limits.hpp"
#include "package/limits.hpp"

namespace winppd {
namespace {

PackageError too_large() {
  return PackageError::over(fmt::format("{} fields or 16 MiB of text in an INF", kMostInfFields));
}

std::string_view without_comment(std::string_view line) {
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    quoted = quoted != (line[i] == '"');
    if (!quoted && line[i] == ';') return line.substr(0, i);
  }
  return line;
}

// Takes a line and those that continue it.
std::string take_line(std::string_view& text, unsigned& number) {
  std::string joined;
  for (bool continues = true; continues && !text.empty(); ++number) {
    const auto end = text.find('\n');
    auto line = trim(without_comment(text.substr(0, end)));
    text.remove_prefix(end == npos ? text.size() : end + 1);
    continues = line.ends_with('\\') && std::ranges::count(line, '"') % 2 == 0;
    joined += line.substr(0, line.size() - (continues ? 1 : 0));
  }
  return joined;
}

std::string unquoted(std::string_view field) {
  std::string text;
  bool quoted = false;
  for (field = trim(field); !field.empty(); field.remove_prefix(1)) {
    if (quoted && field.starts_with("\"\"")) {
      field.remove_prefix(1);
      text += '"';
    } else if (field.front() == '"') {
      quoted = !quoted;
    } else {
      text += field.front();
    }
  }
  return text;
}

enum class Commas { Separate, AreText };

InfFile::Line split(std::string_view text, Commas commas) {
  InfFile::Line line;
  bool quoted = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i < text.size() && line.fields.size() <= kMostInfFields; ++i) {
    quoted = quoted != (text[i] == '"');
    const bool ends_key = text[i] == '=' && start == 0;
    if (quoted || !(ends_key || (text[i] == ',' && commas == Commas::Separate))) continue;
    (ends_key ? line.key : line.fields.emplace_back()) = unquoted(text.substr(start, i - start));
    start = i + 1;
  }
  line.fields.push_back(unquoted(text.substr(start)));
  return line;
}

// No INF declares its code page. A section of strings for one language is in that language's.
std::string decode(std::string_view bytes) {
  constexpr auto kCodePages = std::to_array<std::pair<std::string_view, const char*>>({{".0411]", "CP932"},
                                                                                       {".0804]", "CP936"},
                                                                                       {".0412]", "CP949"},
                                                                                       {".0404]", "CP950"},
                                                                                       {".0419]", "CP1251"}});
  const char* code_page = nullptr;
  std::string text;
  while (!bytes.empty()) {
    const auto line = bytes.substr(0, std::min(bytes.find('\n'), bytes.size() - 1) + 1);
    bytes.remove_prefix(line.size());
    if (trim_left(line).starts_with('[')) {
      const auto* found =
          std::ranges::find_if(kCodePages, [&](const auto& row) { return contains(line, row.first); });
      code_page = found != kCodePages.end() ? found->second : nullptr;
    }
    if (is_ascii(line)) {
      text += line;
    } else {
      text +=
          replace_all(code_page != nullptr && !is_utf8(line) ? to_utf8(line, code_page) : guess_utf8(line),
                      "\u00a0", " ");
    }
  }
  return text;
}

bool is_strings(std::string_view section) { return section == "strings" || section.starts_with("strings."); }

}  // namespace

InfFile::InfFile(std::string bytes) {
  unwrap_unicode_file(bytes);
  bytes = decode(with_lf_line_ends(bytes.substr(0, bytes.find('\x1a'))));
  Section* section = nullptr;
  auto commas = Commas::Separate;
  std::size_t fields = 0;
  unsigned next_number = 1;
  for (std::string_view text = bytes; !text.empty();) {
    const unsigned number = next_number;
    const auto line = take_line(text, next_number);
    if (line.starts_with('[')) {
      const auto name = lower_case(unquoted(line.substr(1, line.find(']') - 1)));
      section = &sections_[name];
      commas = is_strings(name) ? Commas::AreText : Commas::Separate;
      ++fields;
    } else if (section != nullptr && !line.empty()) {
      section->push_back(split(line, commas));
      section->back().number = number;
      fields += section->back().fields.size();
    }
    if (fields > kMostInfFields) throw too_large();
  }
  put_in_strings();
}

// [Strings] comes first, then English, then any other language.
void InfFile::put_in_strings() {
  std::map<std::string, std::string_view> strings;
  const auto learn = [&](const Section* table) {
    if (table == nullptr) return;
    for (const auto& line : *table) strings.try_emplace(lower_case(line.key), line.fields.front());
  };
  for (const auto* name : {"strings", "strings.0409", "strings.0009"}) learn(section(name));
  for (const auto& [name, table] : sections_) learn(is_strings(name) ? &table : nullptr);
  strings[""] = "%";

  std::size_t added = 0;
  const auto put_in = [&](std::string& field) {
    std::string result;
    std::string_view rest = field;
    for (auto open = rest.find('%'); open != npos; open = rest.find('%')) {
      const auto close = rest.find('%', open + 1);
      if (close == npos) break;
      const auto found = strings.find(lower_case(rest.substr(open + 1, close - open - 1)));
      const auto value = found != strings.end() ? found->second : rest.substr(open, close - open + 1);
      if ((added += value.size()) > limits::kBytes) throw too_large();
      result.append(rest.substr(0, open)).append(value);
      rest.remove_prefix(close + 1);
    }
    field = result.append(rest);
  };
  for (auto& [name, lines] : sections_) {
    if (is_strings(name)) continue;
    for (auto& line : lines) {
      put_in(line.key);
      std::ranges::for_each(line.fields, put_in);
    }
  }
}

const InfFile::Section* InfFile::section(std::string_view name) const {
  const auto found = sections_.find(lower_case(name));
  return found == sections_.end() ? nullptr : &found->second;
}

}  // namespace winppd

#include "parity/jobs/line_values.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "attrs/base/strings.hpp"
#include "filter/accounts/surroundings.hpp"
#include "filter/stream/job_control.hpp"
#include "filter/text/vocabulary.hpp"

namespace winppd {
namespace {

using Form = LineValue::Form;
using Values = std::vector<LineValue>;

std::string_view take_front(std::string_view& text, std::size_t length) {
  const auto front = text.substr(0, length);
  text.remove_prefix(front.size());
  return front;
}

// Between double quotes, which a PPD spells in hex.
std::optional<std::string_view> take_quoted(std::string_view& rest) {
  for (const std::string_view quote : {"\"", "<22>"}) {
    if (!rest.starts_with(quote)) continue;
    rest.remove_prefix(quote.size());
    const auto inside = take_front(rest, rest.find(quote));
    take_front(rest, quote.size());
    return inside;
  }
  return std::nullopt;
}

// KEY=value, KEY="value" and Prescribe's KEY "value". Answers the words that are neither key nor value.
std::vector<std::string_view> add_parameters(std::string_view rest, Values& values) {
  std::vector<std::string_view> others;
  std::string_view key;
  const auto add = [&](LineValue value) {
    if (!others.empty() && others.back().data() == key.data()) others.pop_back();
    values.push_back(value);
  };
  for (bool assigned = false; !(rest = trim_left(rest)).empty();) {
    if (auto inside = take_quoted(rest)) {
      const auto equals = inside->find('=');
      if (equal_ignoring_case(key, "JOBATTR") && equals != std::string_view::npos)
        key = take_front(*inside, equals + 1).substr(0, equals);
      add({key, *inside, Form::Quoted});
      assigned = false;
    } else if (starts_with_one_of(rest, {"<0A>", "<0D>"})) {
      rest.remove_prefix(4);
      key = {};
      assigned = false;
    } else if (const auto word =
                   take_front(rest, rest.find_first_of(" \t\n\"=;,<", rest.starts_with('<') ? 1 : 0));
               word.empty()) {
      assigned = take_front(rest, 1) == "=";
    } else if (std::exchange(assigned, false) || is_digit(word.front())) {
      add({key, word});
    } else {
      others.push_back(key = word);
    }
  }
  return others;
}

// An attribute is a value of its own, but <x name="pin" value="1"/> has the key "pin".
void add_attributes(std::string_view tag, std::string_view& element, Values& values) {
  Values attributes;
  add_parameters(tag, attributes);
  for (auto attribute : attributes) {
    attribute.form = Form::Markup;
    if (attribute.key == "name") element = attribute.raw;
    if (attribute.key == "value") attribute.key = element;
    if (attribute.key != "name" && !attribute.key.starts_with("xml")) values.push_back(attribute);
  }
}

void add_markup(std::string_view rest, Values& values) {
  for (std::string_view element; !rest.empty();) {
    if (const auto text = trim(take_front(rest, rest.find('<'))); !text.empty())
      values.push_back({element, text, Form::Markup});
    take_front(rest, 1);
    auto tag = take_front(rest, rest.find('>'));
    take_front(rest, 1);
    if (tag.starts_with("!--")) values.push_back({{}, tag, Form::Markup});
    const bool opens = !tag.empty() && is_letter(tag.front());
    element = opens ? take_word(tag) : "";
    if (opens) add_attributes(tag, element, values);
  }
}

// "Key: value", "KEY "value";", "MAKER WORD KEY=value", XML, or any text.
void add_comment(std::string_view text, Values& values) {
  text = trim(text);
  if (const auto markup = markup_in(text); !markup.empty()) return add_markup(markup, values);
  auto rest = text;
  const auto key = take_front(rest, rest.find_first_of(" \t:=\"<"));
  rest = trim(rest);
  const bool is_bracket = rest.empty()
                              ? lower_case(key).ends_with("begin") || lower_case(key).ends_with("end")
                              : is_one_of(rest, {"BEGIN", "END"});
  if (is_bracket || text.empty()) return;
  if (Values settings; contains(rest, "=") && !starts_with_one_of(rest, {":", "\""})) {
    const auto others = add_parameters(text, settings);
    if (std::ranges::all_of(others, [](std::string_view word) { return word == upper_case(word); })) {
      values.insert(values.end(), settings.begin(), settings.end());
      return;
    }
  }
  if (key.empty() || rest.empty() || !(contains(":=\"", rest.substr(0, 1)) || key == upper_case(key)))
    return values.push_back({{}, text});
  if (rest.starts_with(':') || rest.starts_with('=')) rest = trim(rest.substr(1));
  if (rest.ends_with(';')) rest.remove_suffix(1);
  const bool is_quoted = rest.size() > 1 && rest.starts_with('"') && rest.find('"', 1) == rest.size() - 1;
  values.push_back(
      {key, is_quoted ? rest.substr(1, rest.size() - 2) : rest, is_quoted ? Form::Quoted : Form::Bare});
}

LineValue take_string(std::string_view& code, std::string_view key) {
  CodeScanner scanner;
  std::size_t length = 0;
  do {
    scanner.take(code.substr(length++, 1));
  } while (length < code.size() && !scanner.is_complete());
  const auto string = take_front(code, length);
  return {key, string.substr(1, length - (scanner.is_complete() ? 2 : 1)),
          string.starts_with('(') ? Form::String : Form::Hex};
}

// A value with no /Name before it belongs to the operator that says most about it.
void name_operands(const std::vector<std::string_view>& operators, Values& values) {
  std::string_view telling;
  for (const auto word : operators) {
    if (std::ranges::count(values, word, &LineValue::key) > 0) continue;
    const auto privacy = meaning_of(word).privacy;
    if (privacy == Privacy::Secret || (telling.empty() && privacy == Privacy::Account)) telling = word;
  }
  for (auto& value : values) {
    if (value.key.empty()) value.key = telling;
  }
}

void add_code(std::string_view rest, Values& values) {
  std::string_view name;
  std::vector<std::string_view> operators;
  while (!(rest = trim_left(rest)).empty()) {
    const auto key = std::exchange(name, {});
    if (starts_with_one_of(rest, {"%%BeginFeature", "%%EndFeature"})) {
      take_front(rest, rest.find('\n'));
    } else if (rest.starts_with('%')) {
      add_comment(take_front(rest, rest.find('\n')).substr(1), values);
    } else if (rest.starts_with("<<")) {
      rest.remove_prefix(2);
    } else if (rest.starts_with('(') || rest.starts_with('<')) {
      values.push_back(take_string(rest, key));
    } else {
      const auto word = take_front(
          rest, contains(")>[]{}", rest.substr(0, 1)) ? 1 : rest.find_first_of(" \t\n()<>[]{}/%", 1));
      if (word.starts_with('/')) name = word.substr(1);
      is_digit(word.front()) ? values.push_back({key, word}) : operators.push_back(without_prefix(word, "/"));
    }
  }
  if (std::ranges::count(values, "", &LineValue::key) > 0) name_operands(operators, values);
}

// KEY=value and Key: value, wherever they stand.
void add_loose(std::string_view text, Values& values) {
  add_parameters(text, values);
  for (auto colon = text.find(':'); colon != std::string_view::npos; colon = text.find(':', colon + 1)) {
    const auto key = text.substr(0, colon).substr(text.substr(0, colon).find_last_of(" \t\";,:") + 1);
    auto rest = trim_left(text.substr(colon + 1));
    const auto quoted = take_quoted(rest);
    values.push_back({key, quoted.value_or(trim(rest.substr(0, rest.find_first_of(";\""))))});
  }
}

std::string unescaped(std::string_view raw) {
  std::string text;
  while (!raw.empty()) {
    const char c = take_front(raw, 1).front();
    const auto octal =
        c == '\\' ? take_front(raw, std::min<std::size_t>(raw.find_first_not_of("01234567"), 3)) : "";
    if (!octal.empty()) {
      text += static_cast<char>(std::stoi(std::string(octal), nullptr, 8));
    } else if (c == '\\' && !raw.empty()) {
      const char escaped = take_front(raw, 1).front();
      const auto letter = std::string_view("nrtbf").find(escaped);
      text += letter == std::string_view::npos ? escaped : "\n\r\t\b\f"[letter];
    } else {
      text += c;
    }
  }
  return text;
}

}  // namespace

std::string LineValue::text() const {
  if (form == Form::Hex) return from_hex(raw).value_or(std::string(raw));
  if (form == Form::Markup) return from_markup(raw);
  return form == Form::String ? unescaped(raw) : std::string(raw);
}

std::string pjl_command(std::string_view line) {
  if (!is_pjl(line)) return {};
  const auto word = first_word(line.substr(4));
  return upper_case(word.substr(0, word.find('=')));
}

std::string_view markup_in(std::string_view line) {
  const auto open = line.find('<');
  if (open == std::string_view::npos || open + 1 == line.size() || line.find_first_of("\"=:(") < open)
    return {};
  const auto tag = line.substr(open + 1, line.find('>', open) - open - 1);
  const bool is_tag = !tag.empty() && (is_letter(tag.front()) || contains("/?!", tag.substr(0, 1)));
  return is_tag && (contains(line, "</") || !from_hex(tag)) ? line.substr(open) : "";
}

std::vector<LineValue> values_in(std::string_view line) {
  Values values;
  if (is_pjl(line) || line.starts_with("!R!")) {
    const auto rest = line.substr(line.starts_with('@') ? 4 : 3);
    auto behind_command = rest;
    if (equal_ignoring_case(take_word(behind_command), "COMMENT") || !markup_in(rest).empty()) {
      add_comment(behind_command, values);
    } else {
      add_parameters(rest, values);
    }
  } else if (line.starts_with('<') && !markup_in(line).empty()) {
    add_markup(line, values);
  } else {
    add_code(line, values);
  }
  return values;
}

std::vector<LineValue> all_values_in(std::string_view text) {
  Values values;
  for (const auto line : lines_of(text)) {
    auto own = values_in(line);
    for (std::size_t i = 0, count = own.size(); i < count; ++i) {
      if (const auto raw = own[i].raw; contains(raw, "</")) {
        add_markup(raw, own);
      } else if (raw.find_first_of("=:") != std::string_view::npos) {
        add_loose(raw, own);
      }
    }
    add_loose(line, own);
    values.insert(values.end(), own.begin(), own.end());
  }
  std::ranges::stable_sort(values, {}, [](const LineValue& value) { return value.raw.data(); });
  return values;
}

}  // namespace winppd

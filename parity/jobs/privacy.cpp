#include "parity/jobs/privacy.hpp"

#include <array>
#include <functional>

#include "filter/stream/job_control.hpp"

namespace winppd {
namespace {

constexpr auto npos = std::string_view::npos;

bool is_word_character(char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '-'; }

bool ends_with_one_of(std::string_view text, std::initializer_list<std::string_view> suffixes) {
  return std::ranges::any_of(suffixes, [text](std::string_view suffix) { return text.ends_with(suffix); });
}

// The value behind a key, without its delimiters: KEY = "v", Key: v; /Key (v) or KEY 123.
std::string_view value_after(std::string_view rest) {
  rest = trim_left(rest);
  const bool to_the_end = rest.starts_with(':');
  const bool assigned = to_the_end || rest.starts_with('=');
  if (assigned) rest = trim_left(rest.substr(1));
  // As a PPD spells a quote.
  if (rest.starts_with("<22>")) return rest.substr(4, rest.find("<22>", 4) - 4);
  if (rest.starts_with('<') && !rest.starts_with("<<") && !assigned)
    return rest.substr(1, rest.find('>') - 1);
  if (rest.starts_with('"') || rest.starts_with('('))
    return rest.substr(1, rest.find(rest[0] == '"' ? '"' : ')', 1) - 1);
  if (rest.empty() || (!assigned && !is_digit(rest[0]))) return {};
  rest = rest.substr(0, std::min(rest.find("<0A>"), rest.find("<0D>")));
  return rest.substr(0, rest.find_first_of(to_the_end ? ";\"\n" : " \t\n;,\")>/"));
}

using KeyTest = std::function<bool(std::string_view)>;

// Calls `take(key, value)` for each key that passes the test, until the text ends. The value may be empty.
template <typename Take>
void for_each_value(std::string_view text, const KeyTest& is_key, const Take& take) {
  for (std::string_view rest = text; !rest.empty();) {
    const auto length =
        static_cast<std::size_t>(std::ranges::find_if_not(rest, is_word_character) - rest.begin());
    const auto key = rest.substr(0, length);
    rest.remove_prefix(std::max<std::size_t>(length, 1));
    if (key.empty() || !is_key(key)) continue;
    const auto value = value_after(rest);
    take(key, value);
    if (!value.empty()) rest.remove_prefix(static_cast<std::size_t>(value.end() - rest.begin()));
  }
}

std::string replace_values(std::string_view text, const KeyTest& is_key, std::string_view replacement) {
  std::string result;
  const auto* copied = text.begin();
  for_each_value(text, is_key, [&](std::string_view /*key*/, std::string_view value) {
    if (is_switch(value)) return;
    result.append(copied, value.begin()).append(replacement);
    copied = value.end();
  });
  return result.append(copied, text.end());
}

// PostScript puts the operands first: (1234) secureprint.
std::string mask_operands(std::string line) {
  bool lacks_value = false;
  for_each_value(line, is_secret_key, [&](std::string_view /*key*/, std::string_view value) {
    lacks_value = lacks_value || value.empty();
  });
  for (auto open = line.find('('); lacks_value && open != npos; open = line.find('(', open + 1)) {
    const auto close = line.find(')', open);
    if (close != npos && close > open + 1 && !contains(line.substr(open, close - open), kMask))
      line.replace(open + 1, close - open - 1, kMask);
  }
  return line;
}

// In a form, 9 is a digit, # one or two, M the first of a month or a day's two, and x a hex digit.
std::size_t length_of_form(std::string_view text, std::string_view form) {
  std::size_t at = 0;
  for (const char wanted : form) {
    const char c = at < text.size() ? text[at++] : '\0';
    const bool fits =
        (wanted == '9' || wanted == '#')
            ? is_digit(c)
            : (wanted == 'x' && is_hex_digit(c)) || (wanted == 'M' && c >= '0' && c <= '1') || wanted == c;
    if (!fits) return 0;
    if (wanted == '#' && at < text.size() && is_digit(text[at])) ++at;
  }
  return at < text.size() && is_digit(text[at]) ? 0 : at;
}

std::string without_dates(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto date = result.empty() || !is_digit(result.back()) ? date_at(text) : DateForm();
    result += date.length == 0 ? text.substr(0, 1) : date.neutral;
    text.remove_prefix(std::max<std::size_t>(date.length, 1));
  }
  return result;
}

bool is_name_or_display(std::string_view key) { return is_one_of(upper_case(key), {"NAME", "DISPLAY"}); }

// JOB and EOJ keep their other parameters, such as a password.
std::string without_names(std::string_view line) {
  std::string result;
  const auto* copied = line.begin();
  for_each_value(line, is_name_or_display, [&](std::string_view key, std::string_view value) {
    if (value.data() == nullptr) return;
    result.append(copied, key.begin());
    copied = value.end() + (value.end() != line.end() && *value.end() == '"' ? 1 : 0);
  });
  return join(words(result.append(copied, line.end())), " ");
}

}  // namespace

bool is_identity_key(std::string_view key) {
  const auto name = letters_of(key);
  return is_one_of(name, {"USER", "DATE", "TIME", "TITLE", "OWNER"}) ||
         ends_with_one_of(name,
                          {"USERNAME",   "JOBNAME",     "DOCUMENTNAME", "DOCNAME",   "FILENAME", "HOSTNAME",
                           "PCNAME",     "MACHINENAME", "COMPUTERNAME", "LOGINNAME", "LOGNAME",  "OWNERNAME",
                           "SENDERNAME", "JOBOWNER",    "JOBTITLE",     "TIMESTAMP", "JOBTIME",  "JOBDATE",
                           "DATETIME",   "JOBID",       "JOBNUMBER",    "UUID"});
}

DateForm date_at(std::string_view text) {
  struct Row {
    std::string_view form, neutral, format;
  };
  constexpr auto kRows = std::to_array<Row>(
      {{"xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx", "00000000-0000-0000-0000-000000000000", ""},
       {"2099M999999999", "20000101000000", "%Y%m%d%H%M%S"},
       {"2099M9999999", "200001010000", "%Y%m%d%H%M"},
       {"2099/#/#", "2000/01/01", "%Y/%m/%d"},
       {"2099-99-99", "2000-01-01", "%Y-%m-%d"},
       {"#/#/2099", "01/01/2000", "%m/%d/%Y"},
       {"#-#-2099", "01-01-2000", "%m-%d-%Y"},
       {"#.#.2099", "01.01.2000", "%d.%m.%Y"},
       {"#:#:#", "00:00:00", "%H:%M:%S"}});
  for (const auto& [form, neutral, format] : kRows) {
    if (const auto length = length_of_form(text, form)) return {length, neutral, format};
  }
  return {};
}

std::string mask_secrets(std::string_view text) {
  std::string masked;
  for (const auto line : lines_of(text))
    masked += mask_operands(replace_values(line, is_secret_key, kMask)) + '\n';
  if (!text.empty() && !text.ends_with('\n')) masked.pop_back();
  return masked;
}

std::string mask_secrets(std::string_view name, std::string_view value) {
  return std::ranges::any_of(words(name), is_secret_key) && !is_switch(value) ? std::string(kMask)
                                                                              : mask_secrets(value);
}

bool stands_alone(std::string_view text, std::size_t start, std::size_t length) {
  const auto is_inside = [&](std::size_t at) {
    return at < text.size() && (is_letter(text[at]) || is_digit(text[at]));
  };
  return !is_inside(start - 1) && !is_inside(start + length);
}

std::string mask_words(std::string_view text, const std::vector<std::string>& secrets) {
  std::string masked(text);
  // A short one may be part of a long one, whose rest would then stay.
  std::vector<std::string_view> longest_first(secrets.begin(), secrets.end());
  std::ranges::sort(longest_first, std::greater(), &std::string_view::size);
  for (const auto secret : longest_first) {
    for (auto at = secret.empty() ? npos : masked.find(secret); at != npos;
         at = masked.find(secret, at + 1)) {
      if (!stands_alone(masked, at, secret.size())) continue;
      masked.replace(at, secret.size(), kMask);
      at += kMask.size() - 1;
    }
  }
  return masked;
}

std::vector<std::string> names_in(const DeviceControl& job) {
  std::vector<std::string> names;
  const auto add = [&](std::string_view /*key*/, std::string_view name) {
    constexpr std::size_t kMostNames = 20;
    if (!name.empty() && names.size() < kMostNames && std::ranges::count(names, name) == 0)
      names.emplace_back(name);
  };
  for (const auto& piece : job.pieces) {
    const std::string_view text = piece.value;
    if (piece.part == Part::Identity) add("", text.starts_with('(') ? value_after(text) : text);
    if (piece.part == Part::Pjl)
      for_each_value(
          text,
          [](std::string_view key) {
            return ends_with_one_of(letters_of(key), {"USERNAME", "JOBNAME"}) || letters_of(key) == "NAME";
          },
          add);
  }
  return names;
}

std::string without_identity(std::string_view text, const std::vector<std::string>& names) {
  std::string result(text);
  if (is_pjl(text)) {
    auto rest = text.substr(4);
    const auto command = upper_case(take_word(rest));
    const auto variable = trim(rest.substr(0, rest.find('=')));
    const auto value = trim(rest.substr(std::min(rest.find('='), rest.size() - 1) + 1));
    const bool is_setting = !value.empty() && is_switch(value);
    if (command.empty() || command == "RDYMSG" ||
        (command == "SET" && is_identity_key(variable) && !is_setting))
      return {};
    if (command == "JOB" || command == "EOJ") result = without_names(text);
  }
  result = without_dates(replace_values(result, is_identity_key, ""));
  for (const auto& name : names) {
    for (const std::string_view ends : {"()", "\"\"", "=\"", "\",", ",\""})
      result = replace_all(std::move(result), std::string(ends).insert(1, name), ends);
  }
  return result;
}

}  // namespace winppd

#include "parity/jobs/privacy.hpp"

#include <array>

#include "attrs/base/strings.hpp"
#include "filter/accounts/names.hpp"
#include "filter/stream/job_control.hpp"

namespace winppd {
namespace {

bool is_identity_key(std::string_view key) { return meaning_of(key).has(kIdentity); }

bool has_address(std::string_view text) {
  std::string shape;
  for (const char c : text) {
    if (!is_digit(c) || !shape.ends_with('9')) shape += is_digit(c) ? '9' : c;
  }
  return contains(shape, "9.9.9.9") || contains(text, "\\\\") || contains(text, "://") ||
         contains(text, "::") || std::ranges::count(text, ':') >= 5;
}

// A PIN has four digits or more, and a setting is one short word.
bool looks_like_setting(const LineValue& value, Privacy of_key) {
  constexpr std::size_t kLongestSetting = 24;
  const auto text = value.text();
  const bool is_number = text.find_first_not_of("0123456789.") == std::string_view::npos;
  const bool is_short_number = is_number && std::min(text.find('.'), text.size()) <= 3;
  if (of_key != Privacy::Setting) return is_short_number && value.form == LineValue::Form::Bare;
  if (is_number) return is_short_number || text.ends_with("00");
  return text.size() <= kLongestSetting && std::ranges::none_of(text, is_space) && is_ascii(text);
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

// JOB and EOJ keep their other parameters, such as a password.
std::string without_names(std::string_view line) {
  std::string result;
  const auto* copied = line.begin();
  for (const auto& value : values_in(line)) {
    if (!is_one_of(upper_case(value.key), {"NAME", "DISPLAY"}) || value.key.begin() < copied) continue;
    result.append(copied, value.key.begin());
    copied = value.raw.end() + (value.raw.end() != line.end() && *value.raw.end() == '"' ? 1 : 0);
  }
  return join(words(result.append(copied, line.end())), " ");
}

}  // namespace

Privacy privacy_of(const LineValue& value) {
  constexpr std::size_t kLongestCode = 40;
  const auto text = value.text();
  if (is_switch(text)) return Privacy::Setting;
  const auto of_key = meaning_of(value.key).privacy;
  if (of_key <= Privacy::Origin) return of_key;
  if (has_address(text) || (date_at(text).length > 0 && date_at(text).format.empty())) return Privacy::Origin;
  if (of_key == Privacy::Account && text.size() <= kLongestCode) return Privacy::Account;
  return looks_like_setting(value, of_key) ? Privacy::Setting : Privacy::Unknown;
}

std::string with_values_replaced(std::string_view text, bool (*is_meant)(std::string_view key),
                                 std::string_view replacement) {
  std::string result;
  const auto* copied = text.begin();
  for (const auto& value : all_values_in(text)) {
    if (is_switch(value.raw) || value.raw.end() <= copied || !is_meant(value.key)) continue;
    if (value.raw.begin() >= copied) result.append(copied, value.raw.begin()).append(replacement);
    copied = value.raw.end();
  }
  return result.append(copied, text.end());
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

std::string user_of(const DeviceControl& job) {
  if (const Piece* named = job.find(Part::Identity, "%%For"); named != nullptr && !named->value.empty())
    return named->value.starts_with('(') ? values_in(named->value).front().text() : named->value;
  for (const auto& piece : job.pieces) {
    if (piece.part != Part::Pjl || job.is_windows_prediction) continue;
    for (const auto& value : values_in(piece.value)) {
      if (equal_ignoring_case(value.key, "USERNAME")) return value.text();
    }
  }
  return {};
}

bool has_shared_login(std::string_view line, std::string_view user) {
  return std::ranges::any_of(values_in(line), [&](const LineValue& value) {
    return privacy_of(value) == Privacy::Login &&
           !equal_ignoring_case(bare_user_name(value.text()), bare_user_name(user));
  });
}

std::vector<std::string> names_in(const DeviceControl& job) {
  std::vector<std::string> names;
  const auto add = [&](std::string_view name) {
    constexpr std::size_t kMostNames = 20;
    if (!name.empty() && names.size() < kMostNames && std::ranges::count(names, name) == 0)
      names.emplace_back(name);
  };
  for (const auto& piece : job.pieces) {
    const std::string_view text = piece.value;
    if (piece.part == Part::Identity) add(text.starts_with('(') ? values_in(text).front().raw : text);
    if (piece.part != Part::Pjl) continue;
    for (const auto& value : values_in(text)) {
      const auto meaning = meaning_of(value.key);
      if (meaning.has(kTitle) || (meaning.has(kIdentity) && meaning.privacy == Privacy::Login) ||
          equal_ignoring_case(value.key, "NAME"))
        add(value.raw);
    }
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
  result = without_dates(with_values_replaced(result, is_identity_key, ""));
  for (const auto& name : names) {
    for (const std::string_view ends : {"()", "\"\"", "=\"", "\",", ",\""})
      result = replace_all(std::move(result), std::string(ends).insert(1, name), ends);
  }
  return result;
}

}  // namespace winppd

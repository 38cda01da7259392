#include "parity/jobs/line_values.hpp"

#include <utility>

#include "filter/accounts/account_table.hpp"
#include "filter/accounts/surroundings.hpp"
#include "filter/stream/job_control.hpp"
#include "parity/jobs/privacy.hpp"

namespace winppd {
namespace {

using Form = LineValue::Form;
constexpr auto npos = std::string_view::npos;

std::string_view take_front(std::string_view& text, std::size_t length) {
  const auto front = text.substr(0, length);
  text.remove_prefix(front.size());
  return front;
}

bool is_account_key(std::string_view key) {
  // HP's JobAcct lines name the user, the PC and the domain.
  return mentions(key, {"ACCOUNT", "ACCT", "DEPT", "DEPARTMENT", "USERCODE", "JOBCODE", "BILLING", "COSTCENT",
                        "SETUSERINFO"}) &&
         !mentions(key, {"JOBACCT"});
}

bool is_login_key(std::string_view key) {
  const auto name = letters_of(key);
  return mentions(name, {"USERNAME", "USERID", "LOGIN", "LOGNAME", "OWNER", "SENDERNAME"}) ||
         name.ends_with("USER");
}

bool is_setting_key(std::string_view key) {
  return mentions(key,
                  {"RESOLUTION",  "BITSPERPIXEL", "ECONO",  "TONER",   "QUALITY", "RENDER",  "COLOR",
                   "GRAY",        "DENSITY",      "SMOOTH", "STAPLE",  "PUNCH",   "FOLD",    "FINISH",
                   "OUTBIN",      "OFFSET",       "JOG",    "MODE",    "TYPE",    "CODESET", "LANGUAGE",
                   "DISPOSITION", "FORMAT",       "BEGIN",  "VERSION", "HOLD",    "TIMEOUT", "PROTECT"}) ||
         equal_ignoring_case(key, "RET");
}

bool has_address(std::string_view text) {
  std::string shape;
  for (const char c : text) {
    if (!is_digit(c) || !shape.ends_with('9')) shape += is_digit(c) ? '9' : c;
  }
  return contains(shape, "9.9.9.9") || contains(text, "\\\\") || contains(text, "://") ||
         contains(text, "::") || std::ranges::count(text, ':') >= 5;
}

// KEY=value, KEY="value" and Prescribe's KEY "value".
void add_parameters(std::string_view rest, std::vector<LineValue>& values) {
  std::string_view key;
  for (bool assigned = false; !(rest = trim_left(rest)).empty();) {
    if (rest.starts_with('"')) {
      auto inside = rest.substr(1, rest.find('"', 1) - 1);
      take_front(rest, inside.size() + 2);
      const auto equals = inside.find('=');
      if (equal_ignoring_case(key, "JOBATTR") && equals != npos)
        key = take_front(inside, equals + 1).substr(0, equals);
      values.push_back({key, inside, Form::Quoted});
      assigned = false;
    } else if (const auto word = take_front(rest, rest.find_first_of(" \t\n\"=;,")); word.empty()) {
      assigned = take_front(rest, 1) == "=";
    } else if (std::exchange(assigned, false) || is_digit(word.front())) {
      values.push_back({key, word});
    } else {
      key = word;
    }
  }
}

// "Key: value", "KEY "value";", or any text.
void add_comment(std::string_view text, std::vector<LineValue>& values) {
  text = trim(text);
  auto rest = text;
  const auto key = take_front(rest, rest.find_first_of(" \t:=\"<"));
  const bool is_bracket = lower_case(key).ends_with("begin") || lower_case(key).ends_with("end");
  if (rest.empty() && (is_bracket || key.empty())) return;
  rest = trim(rest);
  if (key.empty() || rest.empty() || !(contains(":=\"", rest.substr(0, 1)) || key == upper_case(key)))
    return values.push_back({{}, text});
  if (rest.starts_with(':') || rest.starts_with('=')) rest = trim(rest.substr(1));
  if (rest.ends_with(';')) rest.remove_suffix(1);
  const bool is_quoted = rest.size() > 1 && rest.starts_with('"') && rest.find('"', 1) == rest.size() - 1;
  values.push_back(
      {key, is_quoted ? rest.substr(1, rest.size() - 2) : rest, is_quoted ? Form::Quoted : Form::Bare});
}

std::size_t length_of_string(std::string_view code) {
  CodeScanner scanner;
  std::size_t length = 0;
  do {
    scanner.take(code.substr(length++, 1));
  } while (length < code.size() && !scanner.is_complete());
  return length;
}

// A value with no /Name before it belongs to the operator that says most about it.
void add_code(std::string_view rest, std::vector<LineValue>& values) {
  std::string_view name;
  std::string_view telling_word;
  while (!(rest = trim_left(rest)).empty()) {
    const auto key = std::exchange(name, {});
    if (starts_with_one_of(rest, {"%%BeginFeature", "%%EndFeature"})) {
      take_front(rest, rest.find('\n'));
    } else if (rest.starts_with('%')) {
      add_comment(take_front(rest, rest.find('\n')).substr(1), values);
    } else if (rest.starts_with("<<")) {
      rest.remove_prefix(2);
    } else if (rest.starts_with('(') || rest.starts_with('<')) {
      const auto string = take_front(rest, length_of_string(rest));
      values.push_back(
          {key, string.substr(1, string.size() - 2), string.starts_with('(') ? Form::String : Form::Hex});
    } else {
      const auto word = take_front(
          rest, contains(")>[]{}", rest.substr(0, 1)) ? 1 : rest.find_first_of(" \t\n()<>[]{}/%", 1));
      if (is_digit(word.front())) values.push_back({key, word});
      if (word.starts_with('/')) name = word.substr(1);
      if (is_secret_key(word) || (telling_word.empty() && is_account_key(word)))
        telling_word = without_prefix(word, "/");
    }
  }
  for (auto& value : values) {
    if (value.key.empty()) value.key = telling_word;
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
      text += letter == npos ? escaped : "\n\r\t\b\f"[letter];
    } else {
      text += c;
    }
  }
  return text;
}

}  // namespace

std::string LineValue::text() const {
  if (form == Form::Hex) return from_hex(raw).value_or(std::string(raw));
  return form == Form::String ? unescaped(raw) : std::string(raw);
}

bool mentions(std::string_view text, std::initializer_list<std::string_view> parts) {
  const auto upper = upper_case(text);
  return std::ranges::any_of(parts, [&](std::string_view part) { return contains(upper, part); });
}

std::vector<LineValue> values_in(std::string_view line) {
  std::vector<LineValue> values;
  if (is_pjl(line) || line.starts_with("!R!")) {
    auto rest = line.substr(line.starts_with('@') ? 4 : 3);
    auto behind_command = rest;
    equal_ignoring_case(take_word(behind_command), "COMMENT") ? add_comment(behind_command, values)
                                                              : add_parameters(rest, values);
  } else {
    add_code(line, values);
  }
  return values;
}

Privacy privacy_of(const LineValue& value) {
  constexpr std::size_t kLongestSetting = 24;
  constexpr std::size_t kLongestCode = 40;
  const auto text = value.text();
  if (is_switch(text)) return Privacy::Setting;
  if (is_secret_key(value.key)) return Privacy::Secret;
  if (is_login_key(value.key)) return Privacy::Login;
  const bool names_origin =
      is_identity_key(value.key) || mentions(value.key, {"DOMAIN", "HOST", "PORTNAME", "ADDRESS",
                                                         "WORKSTATION", "JOBACCT", "TRACKID", "GUID"});
  if (names_origin || has_address(text) || (date_at(text).length > 0 && date_at(text).format.empty()))
    return Privacy::Origin;
  if (is_account_key(value.key) && text.size() <= kLongestCode) return Privacy::Account;
  // A PIN has four digits or more.
  const auto is_number = text.find_first_not_of("0123456789.") == npos;
  const bool is_short_number = is_number && std::min(text.find('.'), text.size()) <= 3;
  const bool is_word =
      text.size() <= kLongestSetting && std::ranges::none_of(text, is_space) && is_ascii(text);
  const bool is_known =
      is_setting_key(value.key) && is_word && (!is_number || is_short_number || text.ends_with("00"));
  return is_known || (is_short_number && value.form == Form::Bare) ? Privacy::Setting : Privacy::Unknown;
}

std::string user_of(const DeviceControl& job) {
  if (const Piece* named = job.find(Part::Identity, "%%For"); named != nullptr && !named->value.empty())
    return named->value.starts_with('(') ? values_in(named->value).front().text() : named->value;
  for (const auto& piece : job.pieces) {
    for (const auto& value : piece.part == Part::Pjl && !job.is_windows_prediction
                                 ? values_in(piece.value)
                                 : std::vector<LineValue>()) {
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

}  // namespace winppd

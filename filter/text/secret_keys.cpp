#include "filter/text/secret_keys.hpp"

#include "attrs/base/strings.hpp"

namespace winppd {

std::string letters_of(std::string_view key) {
  auto letters = upper_case(key);
  std::erase_if(letters, [](char c) { return !is_letter(c); });
  return letters;
}

bool is_secret_key(std::string_view key) {
  const auto name = replace_all(letters_of(key), "DIGITAL", "");
  if (name == "SPIN") return false;
  for (const auto* part :
       {"PASSWORD", "PASSWD", "PASSCODE", "PASSPHRASE", "SECRET", "SECUREPRINT", "LOCKEDPRINT", "PINCODE",
        "PINNUM", "PINPRNT", "DIGIT", "CREDENTIAL", "ACCESSCODE"}) {
    if (contains(name, part)) return true;
  }
  // One more letter may say which digit an option is for.
  const auto is_at_end = [&](std::string_view suffix) { return name.ends_with(suffix); };
  return std::ranges::any_of(
      std::initializer_list<std::string_view>{"PIN", "PINA", "PINB", "PINC", "PIND", "PINNO", "PWD", "PASSW",
                                              "KEY", "HASH", "TOKEN"},
      is_at_end);
}

bool is_switch(std::string_view value) {
  return is_one_of(lower_case(trim(value)), {"", "on", "off", "true", "false", "none", "yes", "no"});
}

}  // namespace winppd

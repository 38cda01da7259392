#include "filter/accounts/names.hpp"

#include <unicase.h>
#include <unictype.h>
#include <uninorm.h>

#include <cstdint>
#include <cstdlib>
#include <memory>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"

namespace winppd {
namespace {

// `convert(bytes, size, length)` is a call of libunistring, which allocates its result.
template <typename Convert>
std::string converted(std::string_view text, const Convert& convert) {
  const auto utf8 = guess_utf8(text);
  std::size_t length = 0;
  const std::unique_ptr<std::uint8_t, decltype(&std::free)> result(
      convert(reinterpret_cast<const std::uint8_t*>(utf8.data()), utf8.size(), &length), std::free);
  return result ? std::string(reinterpret_cast<const char*>(result.get()), length) : utf8;
}

}  // namespace

std::string_view bare_user_name(std::string_view user) {
  user.remove_prefix(user.rfind('\\') + 1);
  return user.substr(0, user.find('@', 1));
}

// The compatibility form also makes a space of a no-break space.
std::string folded_name(std::string_view name) {
  if (is_ascii(name)) return lower_case(name);
  return converted(name, [](const std::uint8_t* bytes, std::size_t size, std::size_t* length) {
    return u8_casefold(bytes, size, nullptr, UNINORM_NFKD, nullptr, length);
  });
}

std::string in_ascii(std::string_view text) {
  const auto parted = converted(text, [](const std::uint8_t* bytes, std::size_t size, std::size_t* length) {
    return u8_normalize(UNINORM_NFKD, bytes, size, nullptr, length);
  });
  std::string ascii;
  for (std::string_view rest = parted; !rest.empty();) {
    const char32_t character = take_character(rest).value_or('_');
    if (uc_combining_class(character) == 0) ascii += character < 0x80 ? static_cast<char>(character) : '_';
  }
  return ascii;
}

}  // namespace winppd

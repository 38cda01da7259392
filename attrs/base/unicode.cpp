#include "attrs/base/unicode.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <map>
#include <stdexcept>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr std::string_view kReplacement = "\xEF\xBF\xBD";

class Converter {
 public:
  Converter(const char* from, const char* to) : handle_(iconv_open(to, from)) {
    if (reinterpret_cast<std::intptr_t>(handle_) == -1) {
      throw std::runtime_error(fmt::format("this system's iconv cannot convert {} to {}", from, to));
    }
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(handle_); }

  // Opening one costs far more than converting a label.
  static Converter& cached(const char* from, const char* to) {
    thread_local std::map<std::string, Converter> converters;
    return converters.try_emplace(std::string(from) + '>' + to, from, to).first->second;
  }

  // Leaves in `input` whatever starts at the first bytes that cannot be converted.
  void convert(std::string_view& input, std::string& output) {
    char* in = const_cast<char*>(input.data());
    std::size_t in_left = input.size();
    for (bool more = in_left > 0; more;) {
      std::array<char, 1024> block;
      char* out = block.data();
      std::size_t out_left = block.size();
      more = iconv(handle_, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno == E2BIG;
      output.append(block.data(), out);
    }
    input.remove_prefix(input.size() - in_left);
  }

 private:
  iconv_t handle_;
};

std::size_t unit_size(std::string_view charset) {
  if (charset.starts_with("UTF-32")) return 4;
  return charset.starts_with("UTF-16") ? 2 : 1;
}

const char* wide_charset(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a mark: the files we read start with ASCII, so every other byte is zero.
  if (bytes.size() < 4) return nullptr;
  if (bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0) return "UTF-16LE";
  if (bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0) return "UTF-16BE";
  return nullptr;
}

// Microsoft's tables give a character to a few bytes that iconv's leave undefined.
std::string undefined_byte(char byte, std::string_view charset) {
  if (charset == "CP1252" || (charset == "CP932" && byte == '\x80')) return {'\xC2', byte};
  const auto private_use = charset == "CP932" ? "\xA0\xFD\xFE\xFF"sv.find(byte) : std::string_view::npos;
  if (private_use != std::string_view::npos)
    return {'\xEF', '\xA3', static_cast<char>(0xB0 + private_use)};  // From U+F8F0.
  return std::string(kReplacement);
}

bool steers_terminal(char32_t c) {
  return (c >= 0x80 && c <= 0x9f) || (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
}

}  // namespace

std::optional<char32_t> take_character(std::string_view& text) {
  const auto bytes = text;
  const auto lead = static_cast<unsigned char>(bytes.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  if (lead < 0xc2 || lead > 0xf4) return std::nullopt;
  const std::size_t length = 2U + (lead >= 0xe0 ? 1U : 0U) + (lead >= 0xf0 ? 1U : 0U);
  if (bytes.size() < length) return std::nullopt;
  char32_t c = lead & (0x7fU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    const auto byte = static_cast<unsigned char>(bytes[i]);
    if ((byte & 0xc0U) != 0x80) return std::nullopt;
    c = c << 6U | (byte & 0x3fU);
  }
  constexpr std::array<char32_t, 5> kSmallest{0, 0, 0x80, 0x800, 0x10000};
  if (c < kSmallest.at(length) || c > 0x10ffff || (c >= 0xd800 && c <= 0xdfff)) return std::nullopt;
  text.remove_prefix(length - 1);
  return c;
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    if (!take_character(text)) return false;
  }
  return true;
}

std::string to_utf8(std::string_view bytes, const char* charset) {
  std::string text;
  auto& converter = Converter::cached(charset, "UTF-8");
  for (converter.convert(bytes, text); !bytes.empty(); converter.convert(bytes, text)) {
    text += undefined_byte(bytes.front(), charset);
    bytes.remove_prefix(std::min(unit_size(charset), bytes.size()));
  }
  return text;
}

std::optional<std::string> from_utf8(std::string_view text, const char* charset) {
  std::string bytes;
  Converter::cached("UTF-8", charset).convert(text, bytes);
  if (!text.empty()) return std::nullopt;
  return bytes;
}

std::string latin1_to_utf8(std::string_view bytes) {
  return is_ascii(bytes) ? std::string(bytes) : to_utf8(bytes, "ISO-8859-1");
}

std::string guess_utf8(std::string_view bytes) {
  return is_ascii(bytes) || is_utf8(bytes) ? std::string(bytes) : to_utf8(bytes, "CP1252");
}

std::string printable(std::string_view text) {
  std::string safe;
  while (!text.empty()) {
    const auto before = text;
    const auto c = take_character(text);
    if (c == U'\n') {
      safe += "\\n";
    } else if (c == U'\t') {
      safe += "\\t";
    } else if (!c || is_control(before.front())) {
      safe += fmt::format("\\x{:02x}", static_cast<unsigned char>(before.front()));
    } else if (steers_terminal(*c)) {
      safe += fmt::format("\\u{:04x}", static_cast<std::uint32_t>(*c));
    } else {
      safe += before.substr(0, before.size() - text.size());
    }
  }
  return safe;
}

std::string abbreviate(std::string_view text, std::size_t limit) {
  if (text.size() <= limit) return std::string(text);
  std::size_t length = limit - 3;
  while (length > 0 && (static_cast<unsigned char>(text[length]) & 0xc0U) == 0x80) --length;
  return std::string(text.substr(0, length)) + "...";
}

std::optional<std::string_view> unwrap_unicode_file(std::string& bytes) {
  std::optional<std::string_view> form;
  if (const char* charset = wide_charset(bytes)) {
    // A tool that appends one Ctrl-Z or NUL byte leaves half a character.
    bytes.erase(bytes.size() - bytes.size() % unit_size(charset));
    bytes = to_utf8(bytes, charset);
    form = charset;
  }
  std::string_view text = bytes;
  while (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  if (!form && text.size() < bytes.size()) form = "UTF-8 with a byte-order mark";
  bytes.erase(0, bytes.size() - text.size());
  return form;
}

}  // namespace winppd

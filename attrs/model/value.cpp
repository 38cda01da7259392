#include "winppd/value.hpp"

#include "attrs/base/overloaded.hpp"
#include "attrs/base/unicode.hpp"

namespace winppd {
namespace {

template <typename... Numbers>
std::string little_endian(Numbers... numbers) {
  std::string bytes;
  for (const std::uint32_t number : {static_cast<std::uint32_t>(numbers)...}) {
    for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(number >> shift & 0xffU);
  }
  return bytes;
}

}  // namespace

Type type_of(const Data& data) {
  constexpr std::array<Type, std::variant_size_v<Data>> kTypes{
      Type::Bool,    Type::Long,   Type::Dword, Type::Ascii, Type::Ascii,
      Type::Unicode, Type::Binary, Type::Size,  Type::Rect,  Type::CustomSizeParams};
  return kTypes.at(data.index());
}

std::string windows_buffer(const Data& data) {
  return std::visit(
      Overloaded{
          [](const std::string& text) { return text + '\0'; },
          [](const List& list) {
            std::string bytes;
            for (const auto& item : list) bytes += item + '\0';
            return bytes + '\0';
          },
          [](const Unicode& text) { return from_utf8(guess_utf8(text.utf8) + '\0', "UTF-16LE").value(); },
          [](const Binary& binary) { return binary.bytes; },
          [](const Size& size) { return little_endian(size.cx, size.cy); },
          [](const Rect& rect) { return little_endian(rect.left, rect.top, rect.right, rect.bottom); },
          [](const CustomSizeParams& parameters) {
            std::string bytes;
            for (const auto& parameter : parameters)
              bytes += little_endian(parameter.order, parameter.min, parameter.max);
            return bytes;
          },
          [](auto number) { return little_endian(number); },
      },
      data);
}

}  // namespace winppd

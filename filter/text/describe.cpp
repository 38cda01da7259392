#include "filter/text/describe.hpp"

#include <fmt/core.h>

#include "attrs/base/overloaded.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/model/rules.hpp"

namespace winppd {
namespace {

using LengthFormat = std::string (*)(std::int64_t microns);

std::string describe_with(const Data& data, LengthFormat length) {
  return std::visit(
      Overloaded{
          [](bool value) { return std::string(value ? "True" : "False"); },
          [](const std::string& text) { return guess_utf8(text); },
          [](const List& list) { return join(list, " "); },
          [](const Unicode& text) { return text.utf8; },
          [](const Binary& binary) { return guess_utf8(binary.bytes); },
          [&](const Size& size) { return length(size.cx) + " x " + length(size.cy); },
          [&](const Rect& rect) {
            return fmt::format("left {}, top {}, right {}, bottom {}", length(rect.left), length(rect.top),
                               length(rect.right), length(rect.bottom));
          },
          [&](const CustomSizeParams& parameters) {
            List parts;
            for (const auto& [order, min, max] : parameters) {
              const auto name = kCustomSizeNames.at(parts.size());
              parts.push_back(name == "Orientation"
                                  ? fmt::format("{} #{} {}..{}", name, order, min, max)
                                  : fmt::format("{} #{} {}..{}", name, order, length(min), length(max)));
            }
            return join(parts, ", ");
          },
          [&](auto number) { return length(number); },
      },
      data);
}

}  // namespace

std::string_view type_name(Type type) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"UNKNOWN", "BOOL", "INT", "LONG", "DWORD", "ASCII", "UNICODE",
                                       "BINARY", "SIZE", "RECT", "CUSTOMSIZEPARAMS"});
  return kNames.at(static_cast<std::size_t>(type));
}

std::string_view origin_name(Origin origin) {
  if (origin == Origin::Ppd) return "ppd";
  return origin == Origin::Default ? "default" : "assumed";
}

std::string describe_origin(const Value& value) {
  if (value.origin == Origin::Ppd)
    return fmt::format("{}{}line {}", value.file, value.file.empty() ? "" : " ", value.line);
  return value.origin == Origin::Default ? "Windows default" : "assumed";
}

std::string describe(const Data& data, Unit unit) {
  if (unit == Unit::Version) {
    const auto version = std::get<std::uint32_t>(data);
    return fmt::format("{}.{}", version >> 16U, version & 0xffffU);
  }
  return describe_with(data, [](std::int64_t number) { return std::to_string(number); });
}

std::string describe_millimetres(const Data& data, Unit unit) {
  if (unit != Unit::Microns) return {};
  return describe_with(
      data, [](std::int64_t microns) { return fmt::format("{:.1f}", static_cast<double>(microns) / 1000); });
}

}  // namespace winppd

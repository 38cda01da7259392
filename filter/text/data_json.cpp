#include "filter/text/data_json.hpp"

#include "attrs/base/overloaded.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/model/rules.hpp"

namespace winppd {
namespace {

void write_numbers(JsonWriter& json,
                   std::initializer_list<std::pair<std::string_view, std::int64_t>> members) {
  json.object([&] {
    for (const auto& member : members) json.key(member.first).number(member.second);
  });
}

}  // namespace

void write_data(JsonWriter& json, const Data& data) {
  std::visit(
      Overloaded{
          [&](bool value) { json.boolean(value); },
          [&](const std::string& text) { json.string(text); },
          [&](const List& list) { json.strings(list); },
          [&](const Unicode& text) { json.string(text.utf8); },
          [&](const Binary& binary) { json.string(latin1_to_utf8(binary.bytes)); },
          [&](const Size& size) {
            write_numbers(json, {{"cx", size.cx}, {"cy", size.cy}});
          },
          [&](const Rect& rect) {
            write_numbers(
                json,
                {{"left", rect.left}, {"top", rect.top}, {"right", rect.right}, {"bottom", rect.bottom}});
          },
          [&](const CustomSizeParams& parameters) {
            json.object([&] {
              for (std::size_t i = 0; i < parameters.size(); ++i) {
                const auto& parameter = parameters.at(i);
                write_numbers(json.key(kCustomSizeNames.at(i)),
                              {{"order", parameter.order}, {"min", parameter.min}, {"max", parameter.max}});
              }
            });
          },
          [&](auto number) { json.number(number); },
      },
      data);
}

}  // namespace winppd

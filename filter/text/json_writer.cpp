#include "filter/text/json_writer.hpp"

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"

namespace winppd {

JsonWriter::JsonWriter() {
  writer_.StartObject();
  key("schema").number(kJsonSchema);
}

JsonWriter& JsonWriter::string(std::string_view text) {
  std::string converted;
  if (!is_ascii(text)) text = converted = guess_utf8(text);
  writer_.String(text.empty() ? "" : text.data(), static_cast<rapidjson::SizeType>(text.size()));
  return *this;
}

std::string JsonWriter::finish() {
  writer_.EndObject();
  buffer_.Put('\n');
  return {buffer_.GetString(), buffer_.GetSize()};
}

}  // namespace winppd

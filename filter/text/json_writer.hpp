// Streams one JSON document. The output is ASCII, so no text in it can steer a terminal or break a log line.
#pragma once

#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <cstdint>
#include <string>
#include <string_view>

namespace winppd {

inline constexpr int kJsonSchema = 1;

class JsonWriter {
 public:
  /// Opens the top-level object, and writes its "schema".
  JsonWriter();

  JsonWriter& key(std::string_view name) { return string(name); }
  /// Text that is not UTF-8 is taken as code page 1252.
  JsonWriter& string(std::string_view text);
  void number(std::int64_t value) { writer_.Int64(value); }
  void boolean(bool value) { writer_.Bool(value); }
  void null() { writer_.Null(); }

  template <typename Body>
  void object(const Body& write_members) {
    writer_.StartObject();
    write_members();
    writer_.EndObject();
  }

  template <typename Range, typename Body>
  void array(const Range& items, const Body& write_item) {
    writer_.StartArray();
    for (const auto& item : items) write_item(item);
    writer_.EndArray();
  }

  template <typename Range, typename Body>
  void objects(const Range& items, const Body& write_members) {
    array(items, [&](const auto& item) { object([&] { write_members(item); }); });
  }

  template <typename Range>
  void strings(const Range& items) {
    array(items, [this](std::string_view text) { string(text); });
  }

  /// Closes the top-level object, and returns it as one line with its newline.
  std::string finish();

 private:
  rapidjson::StringBuffer buffer_;
  rapidjson::Writer<rapidjson::StringBuffer, rapidjson::UTF8<>, rapidjson::ASCII<>> writer_{buffer_};
};

}  // namespace winppd

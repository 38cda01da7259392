#include "filter/text/json_reader.hpp"

#include <rapidjson/error/en.h>

#include <stdexcept>
#include <string>

#include "filter/text/json_writer.hpp"

namespace winppd {

rapidjson::Document read_json(rapidjson::StringStream& stream) {
  rapidjson::Document record;
  if (record.ParseStream<rapidjson::kParseStopWhenDoneFlag | rapidjson::kParseIterativeFlag>(stream)
          .HasParseError())
    throw std::runtime_error(rapidjson::GetParseError_En(record.GetParseError()));
  // RapidJSON 1.1's own comparison with a number recurses for ever in C++20.
  if (member(record, "schema", rapidjson::kNumberType).GetDouble() > kJsonSchema)
    throw std::runtime_error("its schema is from a later winppd");
  return record;
}

const rapidjson::Value& member(const rapidjson::Value& object, const char* name, rapidjson::Type type) {
  if (object.IsObject()) {
    const auto found = object.FindMember(name);
    if (found != object.MemberEnd() && found->value.GetType() == type) return found->value;
  }
  throw std::runtime_error(std::string("\"") + name + "\" is missing");
}

std::string_view text_of(const rapidjson::Value& object, const char* name) {
  const auto& value = member(object, name, rapidjson::kStringType);
  return {value.GetString(), value.GetStringLength()};
}

rapidjson::Value::ConstArray items_of(const rapidjson::Value& object, const char* name) {
  return member(object, name, rapidjson::kArrayType).GetArray();
}

bool is_true(const rapidjson::Value& object, const char* name) {
  const auto found = object.FindMember(name);
  return found != object.MemberEnd() && found->value.IsTrue();
}

}  // namespace winppd

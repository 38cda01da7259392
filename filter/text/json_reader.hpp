// Reads back the JSON that winppd has stored. Each throws std::runtime_error with the cause.
#pragma once

#include <rapidjson/document.h>

#include <string_view>

namespace winppd {

/// The next record of the stream, which must be of a schema that this release knows.
rapidjson::Document read_json(rapidjson::StringStream& stream);

const rapidjson::Value& member(const rapidjson::Value& object, const char* name, rapidjson::Type type);
std::string_view text_of(const rapidjson::Value& object, const char* name);
rapidjson::Value::ConstArray items_of(const rapidjson::Value& object, const char* name);
/// False where it is absent.
bool is_true(const rapidjson::Value& object, const char* name);

}  // namespace winppd

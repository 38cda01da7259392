#include "cli/output/value_output.hpp"

#include <fmt/core.h>

#include "filter/text/data_json.hpp"
#include "filter/text/describe.hpp"

namespace winppd::cli {

std::string value_text(const Data& data, Unit unit) {
  if (unit != Unit::Microns) return describe(data, unit);
  return fmt::format("{} µm ({} mm)", describe(data, unit), describe_millimetres(data, unit));
}

void write_value(JsonWriter& json, const Attribute& attribute, const Value& value) {
  json.key("type").string(type_name(attribute.type));
  write_data(json.key("value"), value.data);
  json.key("origin").string(origin_name(value.origin));
  if (value.line > 0) json.key("line").number(value.line);
  if (!value.file.empty()) json.key("file").string(value.file);
}

void write_warnings(JsonWriter& json, const std::vector<Diagnostic>& warnings, const char* key) {
  json.key(key).objects(warnings, [&](const Diagnostic& warning) {
    json.key("code").string(warning.code);
    json.key("file").string(warning.file);
    json.key("line").number(warning.line);
    json.key("message").string(warning.message);
  });
}

std::string error_json(std::string_view source, const std::exception& error) {
  JsonWriter json;
  json.key("source").string(source);
  json.key("error").string(error.what());
  if (const auto* known = dynamic_cast<const Error*>(&error)) {
    json.key("code").string(known->diagnostic().code);
    json.key("line").number(known->diagnostic().line);
  }
  return json.finish();
}

}  // namespace winppd::cli

// Attributes and diagnostics, as text and as JSON.
#pragma once

#include "attrs/model/attributes.hpp"
#include "filter/text/json_writer.hpp"

namespace winppd::cli {

/// With its units. Not yet escaped.
std::string value_text(const Data& data, Unit unit);

/// The members "type", "value", "origin", "line" and "file".
void write_value(JsonWriter& json, const Attribute& attribute, const Value& value);

/// The member "warnings".
void write_warnings(JsonWriter& json, const std::vector<Diagnostic>& warnings, const char* key = "warnings");

/// The whole line for a source that could not be read.
std::string error_json(std::string_view source, const std::exception& error);

}  // namespace winppd::cli

// A value's data in JSON, as docs/commands.md specifies it.
#pragma once

#include "filter/text/json_writer.hpp"
#include "winppd/value.hpp"

namespace winppd {

void write_data(JsonWriter& json, const Data& data);

}  // namespace winppd

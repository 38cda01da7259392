// Values in words, for people.
#pragma once

#include <string>
#include <string_view>

#include "attrs/model/attributes.hpp"

namespace winppd {

/// "DWORD"
std::string_view type_name(Type type);
/// "ppd", "default" or "assumed"
std::string_view origin_name(Origin origin);
/// "line 11", "duplex.inc line 2", "Windows default" or "assumed"
std::string describe_origin(const Value& value);

/// UTF-8 that may still hold control characters. Lengths are in microns, and versions like 4.3.
std::string describe(const Data& data, Unit unit);
/// The same lengths in millimetres, or nothing for a value that is no length.
std::string describe_millimetres(const Data& data, Unit unit);

}  // namespace winppd

// Windows' compressed files, whose names end in an underscore.
#pragma once

#include <string>
#include <string_view>

namespace winppd {

/// SZDD or KWAJ.
bool is_compressed_file(std::string_view start);

/// What an SZDD, a KWAJ or a one-file CAB holds; any other bytes as they are. Throws PackageError.
std::string expand(std::string bytes);

}  // namespace winppd

// Writing a file that the user has named.
#pragma once

#include <filesystem>
#include <string_view>

namespace winppd::cli {

void write_whole_file(const std::filesystem::path& name, std::string_view text);

}  // namespace winppd::cli

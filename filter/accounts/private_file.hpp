// The files in the folder `winppd` beside winppd.conf, which only root and the filter may read.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace winppd {

std::filesystem::path template_path(const std::filesystem::path& server_root, const std::string& queue);
std::filesystem::path table_path(const std::filesystem::path& server_root);

/// False only if there is surely no such file. A broken link, or a folder that cannot be searched, counts.
bool may_exist(const std::filesystem::path& path);

/// Nothing only if there is surely no such file. One that has only just changed is read once it is still.
/// Throws Error.
std::optional<std::string> read_private_file(const std::filesystem::path& path);

/// Bare UTF-8 or the file's own 8 bits, with LF line ends, however an editor saved it.
std::string plain_text(std::string bytes);

}  // namespace winppd

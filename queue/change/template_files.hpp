// The private files of a server, as the administrator's commands write them.
#pragma once

#include "queue/cupsd/server_files.hpp"
#include "winppd/reading.hpp"

namespace winppd {

std::filesystem::path record_path(const ServerFiles& files, const std::string& queue);
std::filesystem::path journal_path(const ServerFiles& files, const std::string& queue);

/// cupsdReadConfiguration() gives ServerRoot to the group that filters run as.
gid_t filter_group(const ServerFiles& files);

bool can_write_private_files(const ServerFiles& files);
/// For root and the server's group alone. It appears whole or not at all. Throws Error.
void write_private_file(const ServerFiles& files, const std::filesystem::path& path, std::string_view text);
/// Makes the folder of those files, if there is none. Throws Error.
void make_private_folder(const ServerFiles& files);

}  // namespace winppd

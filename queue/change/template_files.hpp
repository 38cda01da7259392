// The private files of a server, as the administrator's commands write them.
#pragma once

#include "filter/accounts/markers.hpp"
#include "queue/cupsd/server_files.hpp"
#include "winppd/reading.hpp"

namespace winppd {

/// Those that the queue's template needs in this PPD. Nothing where the template cannot be read or does not
/// fit, so that the PPD had better stay as it is.
std::optional<std::vector<Marker>> markers_for(const ServerFiles& files, const std::string& queue,
                                               std::string_view ppd);

/// cupsdReadConfiguration() gives ServerRoot to the group that filters run as.
gid_t filter_group(const ServerFiles& files);

bool can_write_private_files(const ServerFiles& files);
enum class Existing { Keep, Replace };
/// For root and the server's group alone. It appears whole or not at all. Answers whether it was written, and
/// throws Error.
bool write_private_file(const ServerFiles& files, const std::filesystem::path& path, std::string_view text,
                        Existing existing);
/// Makes the folder of those files, if there is none. Throws Error.
void make_private_folder(const ServerFiles& files);
/// Throws Error if the queue has one already.
void require_no_template(const ServerFiles& files, const std::string& queue);

}  // namespace winppd

#include "queue/change/template_files.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include "filter/accounts/private_file.hpp"
#include "filter/capture/pending_file.hpp"

namespace winppd {

namespace fs = std::filesystem;

gid_t filter_group(const ServerFiles& files) {
  struct stat status {};
  return stat(files.server_root().c_str(), &status) == 0 ? status.st_gid : getegid();
}

fs::path record_path(const ServerFiles& files, const std::string& queue) {
  return table_path(files.server_root()).replace_filename(queue + ".undo");
}

fs::path journal_path(const ServerFiles& files, const std::string& queue) {
  return table_path(files.server_root()).replace_filename(queue + ".journal");
}

bool can_write_private_files(const ServerFiles& files) {
  const auto folder = template_path(files.server_root(), "any").parent_path();
  return (geteuid() == 0 || !files.runs_as_root()) &&
         access((may_exist(folder) ? folder : files.server_root()).c_str(), W_OK) == 0;
}

void make_private_folder(const ServerFiles& files) {
  const auto folder = table_path(files.server_root()).parent_path();
  std::error_code problem;
  if (fs::create_directory(folder, problem)) fs::permissions(folder, static_cast<fs::perms>(0755), problem);
  if (problem) throw Error({"unwritable", folder, 0, "not made: " + problem.message()});
}

void write_private_file(const ServerFiles& files, const fs::path& path, std::string_view text) {
  make_private_folder(files);
  try {
    PendingFile file(path.parent_path(), 0600);
    if ((geteuid() == 0 && fchown(file.descriptor(), 0, filter_group(files)) != 0) ||
        fchmod(file.descriptor(), 0640) != 0)
      throw_errno("cannot set its owner");
    write_all(file.descriptor(), text);
    file.publish_over(path);
  } catch (const std::system_error& error) {
    throw Error({"unwritable", path, 0, "not written: " + error.code().message()});
  }
}

}  // namespace winppd

#include "queue/change/template_files.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include "attrs/prepare/prepare.hpp"
#include "filter/accounts/private_file.hpp"
#include "filter/accounts/vendor_option.hpp"
#include "filter/capture/pending_file.hpp"
#include "filter/settings/configuration.hpp"

namespace winppd {

namespace fs = std::filesystem;

gid_t filter_group(const ServerFiles& files) {
  struct stat status {};
  return stat(files.server_root().c_str(), &status) == 0 ? status.st_gid : getegid();
}

std::optional<std::vector<Marker>> markers_for(const ServerFiles& files, const std::string& queue,
                                               std::string_view ppd) try {
  const auto path = template_path(files.server_root(), queue);
  auto bytes = read_private_file(path);
  std::vector<Marker> markers;
  if (!bytes || Configuration::read(files.server_root()).for_queue(queue).value("Mode") != "inject")
    return markers;
  const JobTemplate lines(std::move(*bytes), path);
  if (lines.options().empty()) return markers;
  const Model model(prepare({without_markers(ppd), queue}, {.follow_includes = false}));
  for (const auto& line : lines.options()) {
    for (const auto& option : options_for(model, lines, line)) markers.push_back(option.marker());
  }
  return markers;
} catch (const Error&) {
  return std::nullopt;
}

bool can_write_private_files(const ServerFiles& files) {
  const auto folder = template_path(files.server_root(), "any").parent_path();
  return (geteuid() == 0 || !files.runs_as_root()) &&
         access((may_exist(folder) ? folder : files.server_root()).c_str(), W_OK) == 0;
}

void require_no_template(const ServerFiles& files, const std::string& queue) {
  const auto path = template_path(files.server_root(), queue);
  if (may_exist(path))
    throw Error({"template-exists", path, 0,
                 "an earlier queue of this name left its template; move it away, or choose another name. "
                 "Nothing was changed"});
}

void make_private_folder(const ServerFiles& files) {
  const auto folder = table_path(files.server_root()).parent_path();
  std::error_code problem;
  if (fs::create_directory(folder, problem)) fs::permissions(folder, static_cast<fs::perms>(0755), problem);
  if (problem) throw Error({"unwritable", folder, 0, "not made: " + problem.message()});
}

bool write_private_file(const ServerFiles& files, const fs::path& path, std::string_view text,
                        Existing existing) {
  make_private_folder(files);
  try {
    PendingFile file(path.parent_path(), 0600);
    if ((geteuid() == 0 && fchown(file.descriptor(), 0, filter_group(files)) != 0) ||
        fchmod(file.descriptor(), 0640) != 0)
      throw_errno("cannot set its owner");
    write_all(file.descriptor(), text);
    if (existing == Existing::Keep) return file.publish_as_new(path);
    file.publish_over(path);
    return true;
  } catch (const std::system_error& error) {
    throw Error({"unwritable", path, 0, "not written: " + error.code().message()});
  }
}

}  // namespace winppd

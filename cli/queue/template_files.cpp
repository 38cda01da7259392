#include "cli/queue/template_files.hpp"

#include <fmt/core.h>
#include <grp.h>
#include <sys/stat.h>
#include <unistd.h>

#include "attrs/base/strings.hpp"
#include "filter/accounts/account_table.hpp"
#include "filter/accounts/job_values.hpp"
#include "filter/accounts/private_file.hpp"
#include "filter/capture/pending_file.hpp"

namespace winppd::cli {
namespace {

namespace fs = std::filesystem;

// cupsdReadConfiguration() gives ServerRoot to the group that filters run as.
gid_t filter_group(const ServerFiles& files) {
  struct stat status {};
  return stat(files.server_root().c_str(), &status) == 0 ? status.st_gid : getegid();
}

void check_mode(const ServerFiles& files, const fs::path& path, TemplateCheck& check) {
  struct stat file {};
  struct stat folder {};
  if (stat(path.c_str(), &file) != 0 || stat(path.parent_path().c_str(), &folder) != 0) return;
  const gid_t own = filter_group(files);
  const group* named = getgrgid(own);
  const auto cure = fmt::format("run `chown root:{0} {1}; chmod 640 {1}`",
                                named != nullptr ? named->gr_name : "lp", path.string());
  const auto filter_may = [&](const struct stat& status, mode_t as_other) {
    return !files.runs_as_root() || status.st_uid != 0 ||
           (status.st_mode & (status.st_gid == own ? as_other << 3U : as_other)) != 0;
  };
  if (!filter_may(file, S_IROTH))
    check.errors.push_back({"denied", path, 0, "the filter cannot read it; " + cure});
  if (!filter_may(folder, S_IXOTH))
    check.errors.push_back(
        {"denied", path.parent_path(), 0,
         fmt::format("the filter cannot enter it; run `chmod 755 {}`", path.parent_path().string())});
  const bool has_other_group = (file.st_mode & S_IRGRP) != 0 && file.st_gid != own && file.st_gid != 0;
  if ((file.st_mode & (S_IROTH | S_IWOTH)) != 0 || has_other_group)
    check.warnings.push_back({"readable", path, 0, "other users can read its codes; " + cure});
}

void check_names(const JobTemplate& lines, const std::optional<AccountTable>& table,
                 const fs::path& table_file, TemplateCheck& check) {
  const auto columns = columns_of(lines);
  for (const auto& placeholder : lines.placeholders()) {
    for (const auto& name : placeholder.names) {
      if (std::ranges::count(columns, name) == 0 || (table && table->has_column(name))) continue;
      (placeholder.names.size() == 1 ? check.errors : check.warnings)
          .push_back({"unknown-name", lines.file(), placeholder.line,
                      fmt::format("\"{}\" is no value of a job, and {} {}", name, table_file.string(),
                                  table ? "has no such column" : "does not exist")});
    }
  }
}

}  // namespace

std::optional<TemplateCheck> check_template(const ServerFiles& files, const std::string& queue) {
  TemplateCheck check{template_path(files.server_root(), queue)};
  if (!may_exist(check.path)) return std::nullopt;
  const auto table_file = table_path(files.server_root());
  for (const auto& path : {check.path, table_file}) check_mode(files, path, check);
  const auto attempt = [&](const auto& read) {
    try {
      read();
    } catch (const Error& error) {
      check.is_checked = check.is_checked && error.diagnostic().code != "denied";
      if (error.diagnostic().code != "denied") check.errors.push_back(error.diagnostic());
    }
  };
  std::optional<JobTemplate> lines;
  attempt([&] { lines.emplace(read_private_file(check.path).value_or(""), check.path); });
  attempt([&] {
    std::optional<AccountTable> table;
    if (auto bytes = read_private_file(table_file))
      table.emplace(std::move(*bytes), table_file, lines ? columns_of(*lines) : std::vector<std::string>());
    for (auto& problem : table ? table->check() : std::vector<Diagnostic>())
      (problem.code == "bad-table" ? check.errors : check.warnings).push_back(std::move(problem));
    if (lines) check_names(*lines, table, table_file, check);
  });
  return check;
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

}  // namespace winppd::cli

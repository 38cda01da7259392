#include "filter/accounts/queue_template.hpp"

#include "filter/accounts/job_values.hpp"
#include "filter/accounts/private_file.hpp"

namespace winppd {

namespace fs = std::filesystem;

bool has_template(const Job& job) {
  // A command, such as a query for the supplies, is the server's own.
  if (job.content_type == "application/vnd.cups-command" || job.template_use == Job::Template::LeftOut)
    return false;
  std::error_code ignored;
  return fs::symlink_status(template_path(job.server_root, job.queue), ignored).type() !=
         fs::file_type::not_found;
}

AddedLines template_lines(const Job& job) {
  try {
    const auto path = template_path(job.server_root, job.queue);
    return lines_for(job, JobTemplate(read_private_file(path).value_or(""), path));
  } catch (const std::runtime_error& error) {
    throw Withheld(error.what());
  }
}

}  // namespace winppd

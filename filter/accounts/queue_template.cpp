#include "filter/accounts/queue_template.hpp"

#include "filter/accounts/job_values.hpp"
#include "filter/accounts/private_file.hpp"

namespace winppd {

bool has_template(const Job& job) {
  // A command, such as a query for the supplies, is the server's own.
  if (job.content_type == "application/vnd.cups-command" || job.template_use == Job::Template::LeftOut)
    return false;
  return may_exist(template_path(job.server_root, job.queue));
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

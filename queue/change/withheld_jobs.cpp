#include "queue/change/withheld_jobs.hpp"

#include <fmt/core.h>

#include "filter/accounts/private_file.hpp"

namespace winppd {

std::string WaitingUser::restart_command() const {
  if (jobs.size() == 1) return fmt::format("lp -i {} -H restart", jobs.front());
  std::string numbers;
  for (const int job : jobs) numbers += fmt::format(" {}", job);
  return fmt::format("for job in{}; do lp -i $job -H restart; done", numbers);
}

std::vector<WaitingUser> waiting_users(Server& server, const std::string& queue, bool has_template) {
  std::vector<WaitingUser> waiting;
  for (const auto& job : server.jobs_of(queue)) {
    const auto told = without_prefix(job.message, "winppd: not printed: ");
    // cupsd keeps a job's first error, such as that of cups-filters 2 where there is no D-Bus.
    const bool is_ours = told != job.message;
    if (job.state != IPP_JSTATE_STOPPED || (!is_ours && !has_template)) continue;
    const WaitingUser own{
        job.user.empty() ? "a user" : job.user,
        is_ours ? std::string(told.substr(0, told.rfind(". Then run")))
                : fmt::format("a filter said \"{}\"; see cupsd's error_log for what stopped it", told)};
    auto same = std::ranges::find_if(waiting, [&](const WaitingUser& other) {
      return other.user == own.user && other.reason == own.reason;
    });
    if (same == waiting.end()) same = waiting.insert(same, own);
    same->jobs.push_back(job.id);
  }
  return waiting;
}

std::optional<Diagnostic> warning_of_full_server(QueueAdmin& admin, const std::string& queue) {
  const std::size_t most = admin.files() ? admin.files()->most_jobs() : 0;
  const std::size_t count = admin.server().jobs_of("").size();
  if (most == 0 || count * 5 < most) return std::nullopt;
  return Diagnostic{
      "max-jobs", queue, 0,
      fmt::format(
          "the server holds {} jobs, and at MaxJobs {} it refuses all new ones, on every queue. Restart or "
          "cancel those that wait, and set MaxJobsPerUser in cupsd.conf",
          count, most)};
}

std::vector<Diagnostic> templates_of_classes(QueueAdmin& admin, const std::string& member) {
  std::vector<Diagnostic> warnings;
  const auto& files = admin.files();
  if (!files) return warnings;
  for (const auto& group : admin.server().classes_of(member)) {
    if (const auto path = template_path(files->server_root(), group.name); may_exist(path))
      warnings.push_back(
          {"class-template", path, 0,
           fmt::format("{} is a class, whose jobs use the templates of its members; name this {}.job",
                       group.name, member)});
  }
  return warnings;
}

}  // namespace winppd

#include "queue/change/withheld_jobs.hpp"

#include <fmt/core.h>

#include "filter/accounts/markers.hpp"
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

std::vector<Diagnostic> warnings_on_classes(QueueAdmin& admin, const QueueState& member) {
  std::vector<Diagnostic> warnings;
  const auto& files = admin.files();
  if (!files) return warnings;
  const bool has_markers = !marked_features(member.ppd.value_or("")).empty();
  for (const auto& group : admin.server().classes_of(member.queue.name)) {
    if (const auto path = template_path(files->server_root(), group.name); may_exist(path))
      warnings.push_back(
          {"class-template", path, 0,
           fmt::format("{} is a class, whose jobs use the templates of its members; name this {}.job",
                       group.name, member.queue.name)});
    for (const auto& other : has_markers ? group.members : std::vector<std::string>()) {
      if (!may_exist(template_path(files->server_root(), other)))
        warnings.push_back({"class-member", group.name, 0,
                            fmt::format("its member {} has no accounts, so a job of this class can reach "
                                        "that printer with a placeholder for "
                                        "its code; run `winppd fix {} --accounts`",
                                        other, shell_word(other))});
    }
  }
  return warnings;
}

std::vector<Diagnostic> warnings_on_markers_in_jobs(Server& server, const QueueState& state) {
  std::vector<Diagnostic> warnings;
  if (state.attached()) return warnings;
  for (const auto& [job, options] : server.options_of_jobs(state.queue.name)) {
    for (const auto& [name, value] : options) {
      if (value.starts_with("Custom.") && value.ends_with(kMarkerDigits))
        warnings.push_back(
            {"marker-in-job", state.queue.name, 0,
             fmt::format("job {0} would send the printer a placeholder for its code; run `lp -i {0} -o {1}`",
                         job, shell_word(name + "=None"))});
    }
  }
  return warnings;
}

}  // namespace winppd

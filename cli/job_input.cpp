#include "cli/job_input.hpp"

#include "parity/jobs/job_reader.hpp"
#include "queue/change/queue_outlook.hpp"

namespace winppd::cli {

std::vector<DeviceControl> read_job_file(const std::string& name) {
  std::string problem =
      "not a PostScript job, or one that is cut off in its PJL; capture one with \"Print to file\" on a "
      "PostScript driver, "
      "or with the "
      "winppd-capture backend";
  try {
    if (auto jobs = read_jobs({}, open_input(name).get()); !jobs.empty()) return jobs;
  } catch (const std::system_error& error) {
    problem = error.what();
  }
  throw Error({"not-a-job", name, 0, problem});
}

std::optional<std::string> queue_defaults_of(const PpdInput& input) {
  if (input.kind != PpdInput::Kind::Queue) return std::nullopt;
  return options_text(Server().defaults_of(input.name).set);
}

std::optional<Settings> filter_of(const PpdInput& input) {
  return input.kind == PpdInput::Kind::Queue ? filter_settings_of(input.name) : std::nullopt;
}

}  // namespace winppd::cli

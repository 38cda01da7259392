#include "queue/change/queue_outlook.hpp"

#include <fmt/core.h>

#include "filter/accounts/private_file.hpp"
#include "filter/job.hpp"
#include "filter/queue_ppd.hpp"
#include "filter/settings/configuration.hpp"

namespace winppd {

std::string job_timeout_note(std::string_view seconds) {
  return fmt::format(
      "JobTimeout is {} s, so the printer ends any job that runs longer. To allow long jobs, set "
      "\"JobTimeout 0\" in "
      "winppd.conf.",
      seconds);
}

QueueOutlook::QueueOutlook(const QueueState& state, const std::optional<ServerFiles>& files) {
  if (files) {
    const auto configuration = Configuration::read(files->server_root());
    settings = configuration.for_queue(state.queue.name);
    warnings = configuration.warnings();
    job_template = check_template(*files, state);
    if (job_template) note_template(*job_template);
  } else {
    notes.emplace_back(
        "the server is on another machine; its winppd.conf may change these values, and a job template "
        "cannot be seen from here.");
  }
  try {
    if (!state.ppd) throw std::runtime_error("the queue has no PPD");
    const Model ppd = model_of_queue_ppd({*state.ppd, state.queue.name});
    settings.fill_from(ppd);
    gets_postscript = ppd.gets_postscript();
    if (!ppd.gets_postscript() && !job_template) {
      notes.emplace_back(
          "this queue's driver sends the device no PostScript, so only raw PostScript jobs get the "
          "timeouts.");
    }
  } catch (const std::runtime_error& error) {
    notes.push_back(fmt::format("the filter forwards jobs unchanged: {}.", error.what()));
  }
  if (gets_postscript && settings.value("JobTimeout") != "0" && settings.value("Mode") == "inject")
    notes.push_back(job_timeout_note(settings.value("JobTimeout")));
  if (state.ppd && !is_stream_backend(state.queue.device_uri)) {
    notes.emplace_back(
        "with the filter on, this backend gets a raw job as a stream. Such a job loses its options, its "
        "copies are joined into one document, and only one copy of a PDF or an image is sent.");
  }
  if (starts_with_one_of(state.queue.device_uri, {"ipp", "http"}) &&
      contains(state.queue.device_uri, "snmp=")) {
    notes.emplace_back(
        "remove snmp=false from the device URI. With it, the IPP backend of CUPS 2.4.2 crashes on any job "
        "that passes a filter, and raw jobs now do so too.");
  }
}

void QueueOutlook::note_template(const TemplateCheck& check) {
  for (const auto* list : {&check.errors, &check.warnings})
    warnings.insert(warnings.end(), list->begin(), list->end());
  const auto path = check.path.string();
  if (!may_exist(check.path) || !check.has_lines) return;
  if (settings.value("Mode") != "inject") {
    notes.push_back(
        fmt::format("the template {} is not used, as the mode is {}.", path, settings.value("Mode")));
  } else {
    notes.push_back(fmt::format("the filter adds the lines of the template {} to jobs.{}", path,
                                check.is_checked ? "" : " Only root can check it."));
  }
}

std::optional<Settings> filter_settings_of(const std::string& queue) {
  QueueAdmin admin;
  const QueueState state = admin.look_at(queue);
  if (!state.attached()) return std::nullopt;
  auto settings = QueueOutlook(state, admin.files()).settings;
  if (settings.value("Mode") != "inject") return std::nullopt;
  return settings;
}

}  // namespace winppd

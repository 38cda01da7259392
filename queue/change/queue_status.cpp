#include "queue/change/queue_status.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "attrs/library/ppd_library.hpp"
#include "queue/change/own_lines.hpp"
#include "queue/change/template_files.hpp"
#include "queue/cupsd/quiet_queue.hpp"

namespace winppd {
namespace {

QueueState whole_state(QueueAdmin& admin, const std::string& name) {
  QueueState state = admin.look_at(name);
  admin.look_closer(state);
  return state;
}

// cupsd itself notices only when it next loads the PPD.
std::string missing_program(const QueueState& state, const ServerFiles& files) {
  if (!contains(state.ppd.value_or(""), "Filter")) return {};
  const LibraryPpd ppd(state.ppd.value_or(""));
  if (ppd.refusal()) return {};
  const auto attributes = ppd.attributes();
  for (auto program : ppd.programs()) {
    if (program.starts_with("maxsize(")) take_word(program);
    program = trim(program);
    const bool is_monitor = std::ranges::any_of(attributes, [&](const auto& one) {
      return one.keyword == "cupsPortMonitor" && one.value == program;
    });
    if (program != "-" && !is_monitor && access((files.server_bin() / "filter" / program).c_str(), F_OK) != 0)
      return std::string(program);
  }
  return {};
}

}  // namespace

QueueStatus::QueueStatus(QueueAdmin& admin, const std::string& name)
    : state(whole_state(admin, name)), outlook(state, admin.files()) {
  if (const auto& files = admin.files()) filter = files->filter();
  look_for_cures(admin);
  look_for_problems(admin);
  look_at_jobs(admin);
}

bool QueueStatus::ignores_template() const {
  return state.server.job_template.exists() && (!state.attached() || state.server.mode != "inject");
}

void QueueStatus::look_for_cures(const QueueAdmin& admin) try {
  state.record = admin.record_of(state.queue);
  if (state.record) cures = state.record->is_cured(state.ppd.value_or("")) ? Cures::InPlace : Cures::Gone;
  if (!state.record && has_stamp(state.ppd.value_or(""))) cures = Cures::InPlace;
} catch (const Error& error) {
  cures = Cures::Unknown;
  outlook.warnings.push_back(error.diagnostic());
}

void QueueStatus::look_for_problems(QueueAdmin& admin) {
  const auto name = shell_word(state.queue.name);
  const auto& files = admin.files();
  const auto add = [&](const char* code, std::string_view what, std::string_view verb,
                       std::string_view more = "") {
    problems.push_back({code, fmt::format("{}; run `winppd {} {}{}`", what, verb, name, more)});
  };
  if (is_left_shut(admin.server(), state.queue, files ? journal_path(*files, state.queue.name) : "")) {
    const auto* without_fix = state.attached() ? "enable" : "disable";
    add("left-shut", "paused or holding jobs, because a winppd command was cut short",
        cures == Cures::InPlace ? "fix" : without_fix);
  }
  if (state.attached() && filter && !filter->problem.empty())
    problems.push_back({"no-filter", "enabled, but the filter will not run, so jobs stop"});
  if (const auto program = files ? missing_program(state, *files) : ""; !program.empty())
    problems.push_back(
        {"missing-filter",
         fmt::format("its driver's filter {} is missing, so jobs stop; install the vendor's driver",
                     program)});
  if (state.attached() && (!state.ppd || state.is_harmed_by_filter())) {
    add("harms-jobs", "enabled, but that can cost jobs", "disable");
    const std::string_view made_raw =
        "the queue was made raw but kept the filter, which stops a job of several files to another server";
    outlook.notes.push_back(fmt::format("{}.", state.ppd ? kHarmOfFilter : made_raw));
  }
  if (cures == Cures::Gone) add("cures-gone", "the cures are gone, because its PPD was replaced", "fix");
  if (state.record && state.server.has_lost_changes)
    add("change-lost", "cupsd was killed before it had saved the last fix", "fix");
  look_at_template(name);
  if (state.attached() && !has_monitor_line(state.ppd.value_or("")))
    add("ppd-replaced", "enabled, but the queue's PPD has been replaced since", "enable");
  if (state.is_grey_again()) add("grey-again", "cupsd has made it print grey again", "fix");
  if (files && cures == Cures::InPlace && !state.record)
    add("record-gone",
        "the record of its fix is gone, so --undo cannot take its corrections out. To start a new record",
        "fix");
  if (!state.monitor_is_known)
    outlook.notes.push_back(
        fmt::format("if it was enabled before it was made raw, run `winppd disable {}`.", name));
}

void QueueStatus::look_at_template(const std::string& quoted) {
  if (!outlook.job_template || outlook.job_template->errors.empty()) return;
  const auto& errors = outlook.job_template->errors;
  std::string sentence = "enabled, but a fault in its template or the table stops jobs";
  if (!state.attached()) {
    sentence =
        marked_features(state.ppd.value_or("")).empty()
            ? "not enabled, and its template or the table has a fault"
            : fmt::format(
                  "not enabled, so its jobs leave with a placeholder for a code; run `winppd enable {}`",
                  quoted);
  } else if (std::ranges::count(errors, "one-code-for-all", &Diagnostic::code) > 0) {
    sentence = fmt::format("a default of the queue bills every job to one code; run `winppd fix {}`", quoted);
  }
  problems.push_back({"bad-template", sentence});
}

void QueueStatus::look_at_jobs(QueueAdmin& admin) {
  const auto& name = state.queue.name;
  std::ranges::move(warnings_on_classes(admin, state), std::back_inserter(outlook.warnings));
  std::ranges::move(warnings_on_markers_in_jobs(admin.server(), state), std::back_inserter(outlook.warnings));
  waiting = waiting_users(admin.server(), name, outlook.job_template.has_value());
  if (waiting.empty()) return;
  if (auto warning = warning_of_full_server(admin, name)) outlook.warnings.push_back(std::move(*warning));
}

}  // namespace winppd

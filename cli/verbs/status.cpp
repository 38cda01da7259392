#include <fmt/core.h>

#include "cli/output/fold.hpp"
#include "cli/output/outlook_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/output/value_output.hpp"
#include "cli/queue_arguments.hpp"
#include "filter/accounts/markers.hpp"
#include "queue/change/fix_record.hpp"
#include "queue/change/monitor_line.hpp"
#include "queue/change/queue_outlook.hpp"
#include "queue/change/withheld_jobs.hpp"

namespace winppd::cli {
namespace {

struct StatusVerb {
  QueueArguments queues;

  void declare(Flags& flags) {
    queues.declare(flags);
    flags.add_json(queues.json);
  }
  [[nodiscard]] ExitStatus run() const;
};

struct Status {
  const QueueState& state;
  QueueOutlook outlook;
  std::optional<InstalledFilter> filter;  ///< Unknown on another machine.
  bool harms_jobs = false;
  std::vector<WaitingUser> waiting;
  enum class Cures { None, InPlace, Gone, Unknown } cures = Cures::None;

  /// cupsd keeps the monitor when a queue gets a new PPD, but our line is gone.
  [[nodiscard]] bool ppd_replaced() const {
    return state.attached() && !has_monitor_line(state.ppd.value_or(""));
  }
  [[nodiscard]] bool template_fails() const {
    return outlook.job_template && !outlook.job_template->errors.empty();
  }
  [[nodiscard]] bool template_is_unused() const { return outlook.job_template && !state.attached(); }
  [[nodiscard]] bool broken() const { return state.attached() && filter && !filter->problem.empty(); }
  [[nodiscard]] bool needs_attention() const {
    return broken() || ppd_replaced() || harms_jobs || template_fails() || cures == Cures::Gone;
  }
};

using Cures = Status::Cures;

std::string_view cures_name(Cures cures) {
  constexpr std::array kNames{"none", "in place", "gone", "unknown"};
  return kNames.at(static_cast<std::size_t>(cures));
}

void look_for_cures(Status& status, const ServerFiles& files) {
  try {
    if (const auto record = FixRecord::read(files, status.state.queue))
      status.cures = record->is_cured(status.state.ppd.value_or("")) ? Cures::InPlace : Cures::Gone;
  } catch (const Error& error) {
    status.cures = Cures::Unknown;
    status.outlook.warnings.push_back(error.diagnostic());
  }
}

void look_at_jobs(Status& status, QueueAdmin& admin) {
  const auto& name = status.state.queue.name;
  auto& warnings = status.outlook.warnings;
  std::ranges::move(templates_of_classes(admin, name), std::back_inserter(warnings));
  status.waiting = waiting_users(admin.server(), name, status.outlook.job_template.has_value());
  if (status.waiting.empty()) return;
  if (auto warning = warning_of_full_server(admin, name)) warnings.push_back(std::move(*warning));
}

std::string waiting_count(const Status& status) {
  std::size_t count = 0;
  for (const auto& one : status.waiting) count += one.jobs.size();
  return std::to_string(count);
}

void write_setting(JsonWriter& json, const SettingRule& rule, const Setting& setting) {
  json.key("value");
  if (rule.feature != nullptr && rule.feature->kind == DriverFeature::Kind::Number) {
    json.number(std::stol(setting.value));
  } else if (const auto on = rule.directive == "Mode" ? std::nullopt : parse_switch(setting.value)) {
    json.boolean(*on);
  } else {
    json.string(setting.value);
  }
  json.key("source").string(setting.source);
}

std::string as_json(const Status& status) {
  JsonWriter json;
  json.key("queue").string(status.state.queue.name);
  json.key("attached").boolean(status.state.attached());
  json.key("will_run");
  status.state.attached() && !status.filter ? json.null()
                                            : json.boolean(status.state.attached() && !status.broken());
  json.key("ppd_replaced").boolean(status.ppd_replaced());
  json.key("cures").string(cures_name(status.cures));
  json.key("harms_jobs").boolean(status.harms_jobs);
  json.key("port_monitor").string(status.state.monitor.empty() ? "none" : status.state.monitor);
  if (const auto& filter = status.filter) {
    json.key("filter").object([&] {
      json.key("path").string(filter->path.native());
      json.key("present").boolean(filter->present);
      if (filter->present) json.key("owner").string(filter->owner).key("mode").string(filter->mode);
      if (!filter->problem.empty()) json.key("problem").string(filter->problem);
    });
  }
  json.key("settings").object([&] {
    for (const auto& rule : kSettingRules) {
      json.key(rule.directive).object([&] {
        write_setting(json, rule, status.outlook.settings.get(rule.directive));
      });
    }
  });
  if (const auto& check = status.outlook.job_template) {
    json.key("template").object([&] {
      json.key("path").string(check->path.native());
      json.key("checked").boolean(check->is_checked);
      json.key("stops_jobs").boolean(status.template_fails());
    });
  }
  json.key("withheld").objects(status.waiting, [&](const WaitingUser& one) {
    json.key("user")
        .string(one.user)
        .key("reason")
        .string(one.reason)
        .key("restart")
        .string(one.restart_command());
    json.key("jobs").array(one.jobs, [&](int job) { json.number(job); });
  });
  json.key("notes").strings(status.outlook.notes);
  write_warnings(json, status.outlook.warnings);
  return json.finish();
}

Table::Cell headline(const Status& status) {
  const auto& name = status.state.queue.name;
  if (status.broken()) return {"enabled, but the filter will not run, so jobs stop", Style::Red};
  if (status.harms_jobs)
    return {fmt::format("enabled, but that can cost jobs; run `winppd disable {}`", name), Style::Red};
  if (status.cures == Cures::Gone)
    return {fmt::format("the cures are gone, as its PPD was replaced; run `winppd fix {}`", name),
            Style::Red};
  if (status.template_fails() && !status.state.attached() &&
      !marked_features(status.state.ppd.value_or("")).empty())
    return {
        fmt::format("not enabled, so its jobs leave with a marker for a code; run `winppd enable {}`", name),
        Style::Red};
  if (status.template_is_unused())
    return {"not enabled, so its jobs lack the lines of its template", Style::Yellow};
  if (status.template_fails())
    return {"enabled, but a fault in its template or the table stops jobs", Style::Red};
  if (!status.state.monitor_is_known) return {"a raw queue, whose port monitor cannot be seen now"};
  if (status.ppd_replaced()) return {"attached, but the queue's PPD has been replaced", Style::Yellow};
  if (status.state.attached())
    return {status.filter ? "enabled, and the filter will run" : "enabled", Style::Green};
  return {status.state.monitor.empty() ? "not enabled"
                                       : "not enabled; its port monitor is " + status.state.monitor};
}

std::string as_text(const Status& status) {
  std::string text = styled(status.state.queue.name, Style::Bold) + ": " +
                     styled(headline(status).text, headline(status).style) + "\n";
  if (status.cures == Cures::InPlace) text += "  The cures of `winppd fix` are in place.\n";
  if (const auto& filter = status.filter) {
    const auto details =
        filter->present ? fmt::format(" (owner {}, mode {})", filter->owner, filter->mode) : "";
    text += "  " +
            styled(fmt::format("Filter {}{}{}{}", filter->path.string(), details,
                               filter->problem.empty() ? "" : " ", filter->problem)) +
            "\n";
  }
  Table table;
  for (const auto& rule : kSettingRules) {
    const auto setting = status.outlook.settings.get(rule.directive);
    table.add({{std::string(rule.directive)}, {setting.value}, {setting.source, Style::Dim}});
  }
  text += table.text() + notes_text(status.outlook.notes);
  for (const auto& one : status.waiting) {
    text += "  " + styled("Waiting:", Style::Yellow) + " " +
            styled(fmt::format("{}, with {}: {}. Then run", one.user, counted(one.jobs.size(), "job"),
                               one.reason)) +
            "\n    " + styled(one.restart_command(), Style::Green) + "\n";
  }
  return text;
}

ExitStatus StatusVerb::run() const {
  QueueAdmin admin(announce);
  Table overview;
  overview.add({{"Queue", Style::Bold},
                {"Cures", Style::Bold},
                {"Template", Style::Bold},
                {"Withheld", Style::Bold},
                {"State", Style::Bold}});
  const auto worst = for_each_queue(admin, queues, [&](const QueueState& state) {
    Status status{state, QueueOutlook(state, admin.files())};
    if (const auto& files = admin.files()) {
      status.filter = files->filter();
      look_for_cures(status, *files);
    }
    status.harms_jobs = state.attached() && (!state.ppd || state.is_harmed_by_filter());
    if (status.harms_jobs) {
      const std::string_view made_raw =
          "the queue was made raw but kept the filter, which stops a job of several files to another server";
      status.outlook.notes.push_back(fmt::format("{}. Run `winppd disable {}`.",
                                                 state.ppd ? kHarmOfFilter : made_raw, state.queue.name));
    } else if (!state.monitor_is_known) {
      status.outlook.notes.push_back(fmt::format(
          "if it was enabled before it was made raw, run `winppd disable {}`.", state.queue.name));
    } else if (status.ppd_replaced() && status.cures != Cures::Gone) {
      status.outlook.notes.push_back(fmt::format(
          "a driver upgrade or lpadmin has replaced the PPD since `winppd enable`. The filter reads "
          "the new one; check the values above, and run `winppd enable {}` again.",
          state.queue.name));
    }
    look_at_jobs(status, admin);
    print_note(warning_lines(folded(status.outlook.warnings, Listing::Folded, "--json")));
    if (queues.json || !queues.all) print(queues.json ? as_json(status) : as_text(status));
    overview.add({{state.queue.name},
                  {std::string(cures_name(status.cures))},
                  {status.outlook.job_template ? "yes" : "no"},
                  {waiting_count(status)},
                  headline(status)});
    return status.needs_attention() ? kDifferences : kFine;
  });
  if (queues.all && !queues.json) print(overview.text(0));
  return worst;
}

}  // namespace

Verb status() {
  return {"status", "Show whether the filter runs on queues, and with what settings", "office",
          declare<StatusVerb>};
}

}  // namespace winppd::cli

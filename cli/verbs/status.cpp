#include <fmt/core.h>

#include <span>

#include "cli/output/fold.hpp"
#include "cli/output/outlook_output.hpp"
#include "cli/output/plan_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/output/value_output.hpp"
#include "cli/queue_arguments.hpp"
#include "filter/accounts/markers.hpp"
#include "queue/change/queue_status.hpp"

namespace winppd::cli {
namespace {

struct StatusVerb {
  QueueArguments queues;
  bool strict = false;

  void declare(Flags& flags) {
    queues.declare(flags);
    flags.add("--strict", strict,
              "Also exit with 1 if there is a warning, a job that the filter has stopped, or a template that "
              "is not used");
    flags.add_json(queues.json);
  }
  [[nodiscard]] ExitStatus run() const;
};

using Status = QueueStatus;
using Cures = Status::Cures;

std::string_view cures_name(Cures cures) {
  constexpr std::array kNames{"none", "in place", "gone", "unknown"};
  return kNames.at(static_cast<std::size_t>(cures));
}

std::string_view state_name(ClientOption::State state) {
  constexpr std::array kNames{"works", "not installed", "the printer has none", "not connected"};
  return kNames.at(static_cast<std::size_t>(state));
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
  status.state.attached() && !status.filter
      ? json.null()
      : json.boolean(status.state.attached() && !status.has("no-filter"));
  json.key("ppd_replaced").boolean(status.has("ppd-replaced"));
  json.key("cures").string(cures_name(status.cures));
  json.key("harms_jobs").boolean(status.has("harms-jobs"));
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
      json.key("stops_jobs").boolean(status.has("bad-template"));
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
  json.key("problems").objects(status.problems, [&](const Status::Problem& one) {
    json.key("code").string(one.code).key("text").string(one.sentence);
  });
  if (status.state.record) json.key("flags").strings(flag_words(status.state.record->flags));
  json.key("clients").objects(client_options(status.state), [&](const ClientOption& one) {
    json.key("name").string(lower_case(one.name)).key("state").string(state_name(one.state));
    if (!one.command.empty()) json.key("command").string(one.command);
  });
  json.key("notes").strings(status.outlook.notes);
  write_warnings(json, status.outlook.warnings);
  return json.finish();
}

Table::Cell headline(const Status& status) {
  if (!status.problems.empty()) return {status.problems.front().sentence, Style::Red};
  if (status.outlook.job_template && !status.state.attached())
    return {"not enabled, so its jobs lack the lines of its template", Style::Yellow};
  if (!status.state.monitor_is_known) return {"a raw queue; CUPS does not tell now whether the filter is on"};
  if (status.state.attached())
    return {status.filter ? "enabled, and the filter will run" : "enabled", Style::Green};
  return {status.state.monitor.empty() ? "not enabled"
                                       : "not enabled; its port monitor is " + status.state.monitor};
}

std::string clients_text(const QueueState& state) {
  Table table;
  const auto rows = client_options(state);
  for (const auto& [name, how, command] : rows)
    table.add(
        {{std::string(name)},
         command.empty() ? Table::Cell{std::string(state_name(how))} : Table::Cell{command, Style::Green}});
  return rows.empty() ? ""
                      : "  What a client can ask for, or the command that connects it:\n" + table.text(4);
}

std::string as_text(const Status& status) {
  std::string text = styled(status.state.queue.name, Style::Bold) + ": " +
                     styled(headline(status).text, headline(status).style) + "\n";
  for (const auto& problem : std::span(status.problems).subspan(status.problems.empty() ? 0 : 1))
    text += "  " + styled("Also: " + problem.sentence, Style::Red) + "\n";
  if (status.cures == Cures::InPlace) text += "  The cures of `winppd fix` are in place.\n";
  if (const auto flags = status.state.record ? flag_words(status.state.record->flags) : List();
      !flags.empty())
    text += "  " + styled("It remembers these flags: " + join(flags, " ")) + "\n";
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
  text += table.text() + clients_text(status.state) + notes_text(status.outlook.notes);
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
  const auto worst = for_each_queue(admin, queues, [&](const std::string& name) {
    Status status(admin, name);
    if (const auto fault = queues.all && !queues.json ? "" : admin.server().invalid_attribute_of(name);
        !fault.empty())
      status.outlook.notes.push_back(
          "a driverless client can make no PPD for this queue, as cupsd offers a name that IPP does not "
          "allow: " +
          fault);
    print_note(warning_lines(folded(status.outlook.warnings, Listing::Folded, "--json")));
    if (queues.json || !queues.all) print(queues.json ? as_json(status) : as_text(status));
    overview.add({{status.state.queue.name},
                  {std::string(cures_name(status.cures))},
                  {status.outlook.job_template ? "yes" : "no"},
                  {waiting_count(status)},
                  headline(status)});
    const bool is_untidy =
        !status.outlook.warnings.empty() || !status.waiting.empty() || status.ignores_template();
    return !status.problems.empty() || (strict && is_untidy) ? kDifferences : kFine;
  });
  if (queues.all && !queues.json) print(overview.text(0));
  return worst;
}

}  // namespace

Verb status() {
  return {"status", "Check queues for problems, and show what their clients can ask for", "office",
          declare<StatusVerb>};
}

}  // namespace winppd::cli

#include <fmt/core.h>

#include "cli/aligning.hpp"
#include "cli/output/outlook_output.hpp"
#include "cli/output/plan_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/queue_arguments.hpp"
#include "filter/accounts/private_file.hpp"
#include "filter/settings/configuration.hpp"
#include "queue/change/own_lines.hpp"
#include "queue/change/queue_outlook.hpp"
#include "queue/change/template_files.hpp"

namespace winppd::cli {
namespace {

struct SetupVerb {
  std::string queue, device;
  AlignArguments aligning;
  FixArguments fixing;
  bool dry_run = false, assume_installed = false;

  void declare(Flags& flags) {
    flags.add("QUEUE", queue, "", "The new queue").required();
    aligning.declare(flags, "--ppd", "The PPD, as Windows has it");
    flags.add("--device", device, "URI", "The printer's device URI").required();
    fixing.declare(flags);
    flags.add("-n,--dry-run", dry_run, kDryRunHelp);
    flags.add("--assume-installed", assume_installed, kAssumeInstalledHelp);
  }
  [[nodiscard]] ExitStatus run() const;
  void require_free_name(QueueAdmin& admin, const std::string& hindrance, FileAlignment& alignment) const;
};

// As lpadmin(8) has it. cupsd itself would accept names that no client can print to.
bool is_queue_name(std::string_view name) {
  constexpr std::size_t kLongestName = 127;
  return !name.empty() && name.size() <= kLongestName && std::ranges::none_of(name, is_control) &&
         name.find_first_of(" /\\?'\"#@") == std::string_view::npos;
}

// Empty where the example's lines can go into a template.
std::string why_no_template(const std::optional<ServerFiles>& files, const std::string& queue) {
  if (!files) return "the server is on another machine";
  if (!can_write_private_files(*files)) return "only root can write one";
  const auto mode = Configuration::read(files->server_root()).for_queue(queue).value("Mode");
  return mode == "inject" ? "" : "winppd.conf has the mode " + mode;
}

std::string template_text(const TemplateDraft& draft, const ServerFiles& files, const std::string& queue) {
  std::string text = "The lines from the job are for the template " +
                     styled(template_path(files.server_root(), queue).native()) + ", not for the PPD.\n";
  List lines;
  for (const auto& [line, key] : draft.code_lines) lines.push_back(fmt::format("line {} ({})", line, key));
  if (lines.empty()) return text;
  return text +
         styled(fmt::format("To give each user their own, replace the value on {} with a name such as "
                            "${{code}}, and make that a column of {}.",
                            join(lines, " and "), table_path(files.server_root()).string())) +
         "\n";
}

// Takes from what still differs all that the filter sends, and answers the settings that it needs for that.
std::string settings_advice(FileAlignment& alignment, const Settings& settings, const std::string& queue) {
  std::string lines;
  if (!alignment.wants_error_handler.value_or(true) && settings.is_on("ErrorHandler"))
    lines = "    ErrorHandler no\n";
  std::erase_if(alignment.left, [&](const Mismatch& mismatch) {
    const auto directive = mismatch.subject.key == "error handler" ? "ErrorHandler" : mismatch.subject.key;
    const auto* rule = std::ranges::find(kSettingRules, directive, &SettingRule::directive);
    const auto value = rule != kSettingRules.end() && rule->feature != nullptr && mismatch.a
                           ? rule->parse(*mismatch.a)
                           : std::nullopt;
    if (value && *value != settings.value(directive)) lines += "    " + directive + " " + *value + "\n";
    return value.has_value();
  });
  if (lines.empty()) return {};
  return "To send the Windows job's values, put this into winppd.conf:\n  <Queue " + styled(queue) + ">\n" +
         lines + "  </Queue>\n";
}

void SetupVerb::require_free_name(QueueAdmin& admin, const std::string& hindrance,
                                  FileAlignment& alignment) const {
  if (admin.server().find_queue(queue))
    throw Error({"queue-exists", queue, 0,
                 "the queue exists already; `winppd fix " + shell_word(queue) +
                     "` cures it, or choose another name"});
  const auto& files = admin.files();
  if (const auto path = files ? template_path(files->server_root(), queue) : ""; files && may_exist(path)) {
    if (!aligning.like.empty())
      throw Error({"template-exists", path, 0,
                   "an earlier queue of this name left its template; move it away, or choose another name. "
                   "Nothing was changed"});
    alignment.warnings.push_back(
        {"template-exists", path, 0,
         "the new queue will use this old template; move it away if it was for another printer"});
  }
  if (!aligning.like.empty() && !hindrance.empty())
    alignment.warnings.push_back(
        {"no-template", queue, 0,
         "the job's lines went into the PPD and not into a template, as " + hindrance});
}

ExitStatus SetupVerb::run() const {
  if (!is_queue_name(queue))
    throw Error({"bad-name", queue, 0,
                 "a queue's name has up to 127 printable characters, and no space or / \\ ? ' \" # @"});
  if (aligning.ppds.inputs.empty()) throw std::runtime_error("give the queue's PPD with --ppd FILE");
  QueueAdmin admin(announce);
  const auto& files = admin.files();
  const auto hindrance = why_no_template(files, queue);
  QueueGoal goal{.flags = fixing.flags(aligning.windows_defaults && aligning.like.empty(), aligning.ignored),
                 .assumes_filter = assume_installed,
                 .is_new_queue = true};
  AlignArguments arguments = aligning;
  arguments.options = goal.flags.options;
  arguments.takes_any_pin = fixing.pin;
  FileAlignment alignment = arguments.align(hindrance.empty() ? AlignArguments::Home::QueueWithTemplate
                                                              : AlignArguments::Home::Queue);
  if (const auto refusal = LibraryPpd(alignment.text).refusal()) {
    throw Error({"cups-refuses", aligning.ppds.inputs.front().name, 0,
                 "CUPS still refuses the aligned PPD: " + refusal->reason + "; no queue was created"});
  }
  require_free_name(admin, hindrance, alignment);
  goal.job_template = alignment.job_template.text;
  if (values_of(alignment.queue_defaults).contains("collate") && !aligning.like.empty())
    goal.flags.options.try_emplace("collate", "true");

  // The queue starts as lpadmin would make it, and is then fixed like any other.
  const auto text = goal.flags.windows_defaults ? alignment.before_windows_defaults : alignment.text;
  const auto [state, plan] =
      create_queue(admin, {{.name = queue, .device_uri = device}, without_stamp(without_filter_lines(text))},
                   goal, {.dry_run = dry_run});
  const QueueOutlook outlook(state, files);
  const auto advice = plan.is_enabled ? settings_advice(alignment, outlook.settings, queue) : "";
  print(aligning.changes_text(alignment));
  if (files && !goal.job_template.empty()) print(template_text(alignment.job_template, *files, queue));
  print_note(aligning.warnings_text(alignment) + warning_lines(outlook.warnings));
  print(fmt::format("{}: {}created{}{}\n", styled(queue, Style::Bold), dry_run ? "would be " : "",
                    plan.is_enabled ? " and enabled" : " without the filter", dry_run ? " (dry run)" : ""));
  print(plan_text(plan) + (plan.is_enabled ? outlook_text(outlook) + advice : ""));
  return kFine;
}

}  // namespace

Verb setup() {
  return {"setup", "Create a queue from a PPD or a Windows driver, with the corrections that fix would make",
          "office --ppd driver.zip --model \"Laser 5100 PS\" --like windows.prn --device "
          "socket://printer.example",
          declare<SetupVerb>};
}

}  // namespace winppd::cli

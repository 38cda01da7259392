#include <fmt/core.h>

#include "cli/aligning.hpp"
#include "cli/output/outlook_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/queue_arguments.hpp"
#include "filter/accounts/private_file.hpp"
#include "filter/settings/configuration.hpp"
#include "queue/change/account_setup.hpp"
#include "queue/change/monitor_line.hpp"
#include "queue/change/queue_outlook.hpp"
#include "queue/change/template_files.hpp"

namespace winppd::cli {
namespace {

struct SetupVerb {
  std::string queue, device;
  AlignArguments aligning;
  bool accounts = false, dry_run = false, assume_installed = false;

  void declare(Flags& flags) {
    flags.add("QUEUE", queue, "", "The new queue").required();
    aligning.declare(flags, "--ppd", "The PPD, as Windows has it");
    flags.add("--device", device, "URI", "The printer's device URI").required();
    flags.add("-o,--option", aligning.options, "NAME=VALUE",
              "An installed option or a default, as for lpadmin");
    flags.add("--accounts", accounts, "Also write a template that sets the PPD's own account option");
    flags.add("-n,--dry-run", dry_run, kDryRunHelp);
    flags.add("--assume-installed", assume_installed, kAssumeInstalledHelp);
  }
  [[nodiscard]] ExitStatus run() const;
};

// As lpadmin(8) has it. cupsd itself would accept names that no client can print to.
bool is_queue_name(std::string_view name) {
  constexpr std::size_t kLongestName = 127;
  return !name.empty() && name.size() <= kLongestName && std::ranges::none_of(name, is_control) &&
         name.find_first_of(" /\\?'\"#@") == std::string_view::npos;
}

// The queue accepts no job until it has its filter, defaults and template. It does not stay if one of them
// fails, or after Ctrl-C.
void create_queue(QueueAdmin& admin, const QueueState& state, const Alignment& alignment,
                  const AccountSetup& accounts) {
  const auto& name = state.queue.name;
  const auto& files = admin.files();
  const DeferredSignals signals;
  std::filesystem::path written;
  admin.server().change(name, {.ppd = alignment.text, .device_uri = state.queue.device_uri});
  try {
    if (files && !alignment.job_template.text.empty()) {
      const auto path = template_path(files->server_root(), name);
      if (!write_private_file(*files, path, alignment.job_template.text, Existing::Keep))
        require_no_template(*files, name);
      written = path;
    }
    if (files) accounts.write(*files, name);
    if (files && !accounts.template_text.empty()) written = template_path(files->server_root(), name);
    if (has_monitor_line(*state.ppd)) admin.attach(name, {});
    auto defaults = values_of(alignment.queue_defaults);
    // Some versions of cupsd take CMYK for grey.
    if (alignment.starts_in_colour &&
        admin.server().defaults_of(name).set["print-color-mode"] == "monochrome")
      defaults["print-color-mode"] = "color";
    DeferredSignals::stop_if_any_arrived(name);
    admin.server().change(name, {.defaults = defaults, .start = true});
  } catch (const std::runtime_error&) {
    admin.server().remove(name);
    if (!written.empty()) std::filesystem::remove(written);
    throw;
  }
}

// Empty where the example's lines can go into a template.
std::string why_no_template(const std::optional<ServerFiles>& files, const std::string& queue) {
  if (!files) return "the server is on another machine";
  if (!can_write_private_files(*files)) return "only root can write one";
  const auto mode = Configuration::read(files->server_root()).for_queue(queue).value("Mode");
  return mode == "inject" ? "" : "winppd.conf has the mode " + mode;
}

AccountSetup plan_accounts(const QueueAdmin& admin, const QueueState& state, const Alignment& alignment,
                           const std::string& hindrance) {
  if (!alignment.job_template.text.empty())
    return {.notes = {"The template comes from the job, so --accounts adds nothing."}};
  if (!hindrance.empty() || state.is_harmed_by_filter())
    throw Error({"no-template", state.queue.name, 0,
                 fmt::format("--accounts needs a template and the filter, but {}; no queue was created",
                             hindrance.empty() ? kHarmOfFilter : hindrance)});
  return AccountSetup::plan(admin.files().value(), state.queue.name, alignment.text);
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
std::string settings_advice(Alignment& alignment, const Settings& settings, const std::string& queue) {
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

ExitStatus SetupVerb::run() const {
  const std::string& name = queue;
  if (!is_queue_name(name))
    throw Error({"bad-name", name, 0,
                 "a queue's name has up to 127 printable characters, and no space or / \\ ? ' \" # @"});
  if (aligning.ppds.inputs.empty()) throw std::runtime_error("give the queue's PPD with --ppd FILE");
  QueueAdmin admin(announce);
  const auto& files = admin.files();
  const auto hindrance = why_no_template(files, name);
  Alignment alignment = aligning.align(hindrance.empty() ? AlignArguments::Home::QueueWithTemplate
                                                         : AlignArguments::Home::Queue);
  if (const auto refusal = LibraryPpd(alignment.text).refusal()) {
    throw Error({"cups-refuses", aligning.ppds.inputs.front().name, 0,
                 "CUPS still refuses the aligned PPD: " + refusal->reason + "; no queue was created"});
  }
  if (admin.server().find_queue(name)) {
    throw Error({"queue-exists", name, 0,
                 "the queue exists already; `winppd fix " + name + "` cures it, or choose another name"});
  }
  if (files && !aligning.like.empty()) require_no_template(*files, name);
  if (files && may_exist(template_path(files->server_root(), name)))
    alignment.warnings.push_back(
        {"template-exists", template_path(files->server_root(), name), 0,
         "the new queue will use this old template; move it away if it was for another printer"});
  if (!aligning.like.empty() && !hindrance.empty())
    alignment.warnings.push_back(
        {"no-template", name, 0,
         "the job's lines went into the PPD and not into a template, as " + hindrance});
  if (!assume_installed) admin.require_filter(name);

  QueueState state{{.name = name, .device_uri = device}, alignment.text};
  const bool with_filter = !state.is_harmed_by_filter();
  const auto planned = accounts ? plan_accounts(admin, state, alignment, hindrance) : AccountSetup();
  if (with_filter) state.ppd = with_monitor_line(alignment.text);
  if (!dry_run) {
    create_queue(admin, state, alignment, planned);
    state = admin.look_at(name);
  }
  const QueueOutlook outlook(state, admin.files());
  const auto advice = with_filter ? settings_advice(alignment, outlook.settings, name) : "";
  print(aligning.changes_text(alignment));
  if (!alignment.queue_defaults.empty())
    print("The queue's defaults, for what no PPD can hold:\n" +
          queue_defaults_text(alignment.queue_defaults));
  if (files && !alignment.job_template.text.empty())
    print(template_text(alignment.job_template, *files, name));
  for (const auto& note : planned.notes) print(styled(note) + "\n");
  print_note(aligning.warnings_text(alignment) + warning_lines(outlook.warnings));
  if (!with_filter) {
    print(styled(name, Style::Bold) + (dry_run ? ": would be created" : ": created") +
          " without the filter: " + std::string(kHarmOfFilter) + "\n");
    return kFine;
  }
  print(styled(name, Style::Bold) +
        (dry_run ? ": would be created and enabled (dry run)\n" : ": created and enabled\n") +
        outlook_text(outlook) + advice);
  return kFine;
}

}  // namespace

Verb setup() {
  return {"setup", "Align a PPD, create a queue with it, and enable the filter",
          "office --ppd driver.zip --model \"Laser 5100 PS\" --like windows.prn --device "
          "socket://printer.example",
          declare<SetupVerb>};
}

}  // namespace winppd::cli

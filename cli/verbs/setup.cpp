#include "cli/aligning.hpp"
#include "cli/output/terminal.hpp"
#include "cli/queue/monitor_line.hpp"
#include "cli/queue/queue_outlook.hpp"

namespace winppd::cli {
namespace {

struct Options {
  std::string queue, device;
  AlignArguments aligning;
  bool dry_run = false, assume_installed = false;

  void declare(Flags& flags) {
    flags.add("QUEUE", queue, "", "The new queue").required();
    aligning.declare(flags, "--ppd", "The PPD, as Windows has it");
    flags.add("--device", device, "URI", "The printer's device URI").required();
    flags.add("-o,--option", aligning.options, "NAME=VALUE",
              "An installed option or a default, as for lpadmin");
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

// The queue accepts no job until the filter is attached, and does not stay if that fails.
void create_queue(QueueAdmin& admin, const QueueState& state) {
  const auto& name = state.queue.name;
  admin.server().change(name, {.ppd = *state.ppd, .device_uri = state.queue.device_uri});
  try {
    if (!state.is_harmed_by_filter()) admin.attach(name, {});
    admin.server().change(name, {.start = true});
  } catch (const std::runtime_error&) {
    admin.server().remove(name);
    throw;
  }
}

// Takes from what still differs all that the filter sends, and answers the settings that it needs for that.
std::string settings_advice(Alignment& alignment, const Settings& settings, const std::string& queue) {
  std::string lines;
  if (!alignment.wants_error_handler.value_or(true) && settings.is_on("ErrorHandler"))
    lines = "    ErrorHandler no\n";
  std::erase_if(alignment.left, [&](const Mismatch& mismatch) {
    const auto directive = mismatch.subject == "error handler" ? "ErrorHandler" : mismatch.subject;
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

ExitStatus Options::run() const {
  const std::string& name = queue;
  if (!is_queue_name(name))
    throw Error({"bad-name", name, 0,
                 "a queue's name has up to 127 printable characters, and no space or / \\ ? ' \" # @"});
  if (aligning.ppds.inputs.empty()) throw std::runtime_error("give the queue's PPD with --ppd FILE");
  Alignment alignment = aligning.align();
  if (const auto refusal = LibraryPpd(alignment.text).refusal()) {
    throw Error({"cups-refuses", aligning.ppds.inputs.front().name, 0,
                 "CUPS still refuses the aligned PPD: " + refusal->reason + "; no queue was created"});
  }
  QueueAdmin admin;
  if (admin.server().find_queue(name)) {
    throw Error({"queue-exists", name, 0,
                 "the queue exists already; choose another name, or remove it with `lpadmin -x`"});
  }
  if (!assume_installed) admin.require_filter(name);

  QueueState state{{.name = name, .device_uri = device}, alignment.text};
  const bool with_filter = !state.is_harmed_by_filter();
  if (with_filter) state.ppd = with_monitor_line(alignment.text);
  if (!dry_run) create_queue(admin, state);
  const QueueOutlook outlook(state, admin.files());
  const auto advice = with_filter ? settings_advice(alignment, outlook.settings, name) : "";
  print(aligning.changes_text(alignment));
  print_note(aligning.warnings_text(alignment) + warning_lines(outlook.warnings));
  if (!with_filter) {
    print(styled(name, Style::Bold) + (dry_run ? ": would be created" : ": created") +
          " without the filter: " + std::string(kHarmOfFilter) + "\n");
    return kFine;
  }
  print(styled(name, Style::Bold) +
        (dry_run ? ": would be created and enabled (dry run)\n" : ": created and enabled\n") +
        outlook.summary() + advice);
  return kFine;
}

}  // namespace

Verb setup() {
  return {"setup", "Align a PPD, create a queue with it, and enable the filter",
          "office --ppd driver.zip --model \"Laser 5100 PS\" --like windows.prn --device "
          "socket://printer.example",
          declare<Options>};
}

}  // namespace winppd::cli

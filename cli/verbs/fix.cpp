#include <fmt/core.h>

#include "attrs/library/job_options.hpp"
#include "cli/output/terminal.hpp"
#include "cli/output/value_output.hpp"
#include "cli/queue_arguments.hpp"
#include "queue/change/fixer.hpp"

namespace winppd::cli {
namespace {

struct FixVerb {
  QueueArguments queues;
  ChangeArguments change;
  FixFlags flags;
  std::vector<std::string> options;
  bool undo = false;

  void declare(Flags& all) {
    queues.declare(all);
    const Flag back = all.add("--undo", undo, "Give back the PPD and the defaults from before the fix");
    all.add("--windows-defaults", flags.windows_defaults,
            "Also start tray, collation, order and colour as Windows does")
        .excludes(back);
    all.add("--accounts", flags.accounts, "Also write a template that sets the PPD's own account option")
        .excludes(back);
    all.add("-o,--option", options, "NAME=VALUE",
            "Set this default or installed option; an empty value removes a queue default")
        .excludes(back);
    change.declare(all, ". With --undo, also go on where the PPD was replaced");
    all.add_json(queues.json);
  }
  [[nodiscard]] ExitStatus run() const;
};

// What a cure changes on paper. The other cures change only how the job is spelled.
std::string_view on_paper(std::string_view code) {
  constexpr auto kEffects = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"landscape", "landscape pages turn as from Windows"},
      {"imageable-area", "margins are rounded as in Windows"},
      {"paper-dimension", "pages are laid out for Windows' sheet sizes"},
      {"page-region", "a job for a tray names its paper"},
      {"output-order", "bins stack in Windows' order"},
      {"color-device", "colour is read as in Windows"},
      {"jcl-dropped", "the PPD's PJL reaches the printer"},
      {"jcl-syntax", "broken PJL lines are whole"},
      {"patch", "the patch at the start of each job is whole"},
      {"duplicate-entry", "of two entries the first counts"},
  });
  const auto* found = std::ranges::find(kEffects, code, [](const auto& effect) { return effect.first; });
  return found != kEffects.end() ? found->second : "";
}

std::string masked(const DefaultChange& change, const std::string& value, const Secrets& masks) {
  return masks.value(replace_all(change.name, "-default", ""), value);
}

std::string default_text(const DefaultChange& change, const Secrets& masks) {
  const auto shown = [&](const std::string& value) {
    return value.empty() ? "none" : masked(change, value, masks);
  };
  return fmt::format("{} {} -> {}", change.name, shown(change.before), shown(change.after));
}

std::string verdict_of(const FixOutcome& outcome, const FixVerb& options) {
  if (!outcome.has_changed) return options.undo ? "has no fix to undo" : "nothing to change";
  const std::string done = options.undo ? "undone" : "fixed";
  return (options.change.dry_run ? "would be " + done + " (dry run)" : done) +
         (outcome.is_repeated ? " again, with the flags given before" : "");
}

std::string filter_text(const FixOutcome& outcome) {
  if (!outcome.is_enabled) return "disabled";
  return outcome.alignment.gets_postscript ? "enabled, so jobs get Windows' timeouts and error handler"
                                           : "enabled, for the template";
}

std::string as_text(const FixOutcome& outcome, const FixVerb& options) {
  const Alignment& alignment = outcome.alignment;
  List effects;
  List connected;
  List defaults;
  for (const auto& [what, basis] : outcome.has_changed ? alignment.changes : std::vector<Change>()) {
    const auto effect = on_paper(what.code);
    if (!effect.empty() && std::ranges::count(effects, effect) == 0) effects.emplace_back(effect);
    if (what.code == "connected") connected.push_back(what.message);
  }
  for (const auto& change : alignment.defaults_changed)
    defaults.push_back(default_text(change, alignment.secrets));
  std::string text = styled(outcome.queue, Style::Bold) + ": " + verdict_of(outcome, options) + "\n";
  const auto add = [&](std::string_view heading, const List& parts) {
    if (!parts.empty()) text += "  " + styled(heading, Style::Dim) + " " + styled(join(parts, "; ")) + "\n";
  };
  add("On paper:", effects);
  add("Options:", connected);
  add("Defaults:", defaults);
  if (outcome.is_enabled != outcome.was_enabled) add("Filter:", {filter_text(outcome)});
  for (const auto& note : outcome.notes) text += "  " + styled(note) + "\n";
  return text;
}

std::string as_json(const FixOutcome& outcome, const FixVerb& options) {
  const Alignment& alignment = outcome.alignment;
  const Secrets& masks = alignment.secrets;
  JsonWriter json;
  json.key("queue").string(outcome.queue).key("undo").boolean(options.undo);
  json.key("dry_run").boolean(options.change.dry_run);
  json.key("changed").boolean(outcome.has_changed);
  json.key("repeated").boolean(outcome.is_repeated);
  json.key("was_enabled").boolean(outcome.was_enabled);
  json.key("enabled").boolean(outcome.is_enabled);
  json.key("changes").objects(
      outcome.has_changed ? alignment.changes : std::vector<Change>(), [&](const Change& change) {
        json.key("code").string(change.what.code).key("line").number(change.what.line);
        json.key("message")
            .string(masks.text(change.what.message))
            .key("basis")
            .string(basis_name(change.basis));
      });
  json.key("defaults").objects(alignment.defaults_changed, [&](const DefaultChange& change) {
    json.key("name").string(change.name);
    for (const auto& [side, value] : {std::pair{"before", change.before}, std::pair{"after", change.after}}) {
      json.key(side);
      value.empty() ? json.null() : void(json.string(masked(change, value, masks)));
    }
  });
  json.key("notes").strings(outcome.notes);
  auto warnings = alignment.warnings;
  for (auto& warning : warnings) warning.message = masks.text(warning.message);
  write_warnings(json, warnings);
  return json.finish();
}

ExitStatus FixVerb::run() const {
  FixFlags typed = flags;
  for (const JobOptions parsed(join(options, " ")); const auto& option : parsed.all())
    typed.options[replace_all(option.name, "-default", "")] = option.value;
  QueueAdmin admin(announce);
  return for_each_queue(admin, queues, [&](const QueueState& state) {
    const auto outcome = undo ? undo_fix(admin, state, {change.dry_run, change.patience})
                              : fix_queue(admin, state, typed, {change.dry_run, change.patience});
    print(queues.json ? as_json(outcome, *this) : as_text(outcome, *this));
    return kFine;
  });
}

}  // namespace

Verb fix() {
  return {"fix", "Cure queues that print differently from Windows, or undo that", "office --dry-run",
          declare<FixVerb>};
}

}  // namespace winppd::cli

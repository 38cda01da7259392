#include "cli/output/plan_output.hpp"

#include <fmt/core.h>

#include "cli/output/terminal.hpp"
#include "cli/output/value_output.hpp"
#include "filter/text/vocabulary.hpp"

namespace winppd::cli {
namespace {

// A code is no secret of the printer's, but it is one of its user's.
std::string shown_value(const std::string& option, const std::string& value, const Secrets& masks) {
  const auto name = replace_all(option, "-default", "");
  const auto privacy = meaning_of(name).privacy;
  return (privacy == Privacy::Account || privacy == Privacy::Login) && !is_switch(value)
             ? std::string(kMask)
             : masks.value(name, value);
}

std::string default_sentence(const DefaultChange& change, const Secrets& masks) {
  const auto name = replace_all(change.name, "-default", "");
  if (name == "output-order" && change.after == "normal")
    return "PDFs now stack in the same order as PostScript.";
  if (name == kKeepsColours && !change.after.empty())
    return "A grey PDF job is now made grey by the printer. Before, CUPS did that.";
  const auto before = shown_value(name, change.before, masks);
  if (change.after.empty()) return fmt::format("{} no longer has a default. It was {}.", name, before);
  return fmt::format("The default for {} is now {}. It was {}.", name, shown_value(name, change.after, masks),
                     before.empty() ? "not set" : before);
}

std::string filter_sentence(const QueuePlan& plan) {
  if (!plan.is_enabled) return "The filter is off.";
  return plan.cure.gets_postscript ? "The filter is on, so jobs get Windows' timeouts and error handler."
                                   : "The filter is on, so jobs get the lines of the queue's template.";
}

}  // namespace

std::string plan_text(const QueuePlan& plan) {
  std::string text;
  for (const auto& [code, sentence] : plan.changes_queue() ? plan.cure.on_paper : std::vector<PaperChange>())
    text += "  " + styled(sentence) + " " + styled("[" + code + "]", Style::Dim) + "\n";
  for (const auto& change : plan.defaults_changed)
    text += "  " + styled(default_sentence(change, plan.cure.secrets)) + "\n";
  if (plan.is_enabled != plan.was_enabled) text += "  " + filter_sentence(plan) + "\n";
  for (const auto& note : plan.notes) text += "  " + styled(note) + "\n";
  return text;
}

void write_plan(JsonWriter& json, const QueuePlan& plan) {
  const Secrets& masks = plan.cure.secrets;
  json.key("changed").boolean(plan.changes_queue());
  json.key("repeated").boolean(plan.is_repeated);
  json.key("was_enabled").boolean(plan.was_enabled);
  json.key("enabled").boolean(plan.is_enabled);
  json.key("changes").objects(
      plan.changes_queue() ? plan.cure.changes : std::vector<Change>(), [&](const Change& change) {
        json.key("code").string(change.what.code).key("line").number(change.what.line);
        json.key("message").string(masks.text(change.what.message));
        json.key("basis").string(basis_name(change.basis));
      });
  json.key("on_paper").objects(plan.cure.on_paper, [&](const PaperChange& change) {
    json.key("code").string(change.code).key("text").string(change.sentence);
  });
  json.key("defaults").objects(plan.defaults_changed, [&](const DefaultChange& change) {
    json.key("name").string(change.name);
    for (const auto& [side, value] : {std::pair{"before", change.before}, std::pair{"after", change.after}}) {
      json.key(side);
      value.empty() ? json.null() : void(json.string(shown_value(change.name, value, masks)));
    }
  });
  json.key("notes").strings(plan.notes);
  auto warnings = plan.cure.warnings;
  for (auto& warning : warnings) warning.message = masks.text(warning.message);
  write_warnings(json, warnings);
}

std::vector<std::string> flag_words(const FixFlags& flags) {
  std::vector<std::string> typed;
  if (flags.windows_defaults) typed.emplace_back("--windows-defaults");
  if (flags.accounts) typed.emplace_back("--accounts");
  if (flags.pin) typed.emplace_back("--pin");
  for (const auto& code : flags.ignored) typed.push_back("--ignore " + code);
  for (const auto& mapping : flags.mappings) typed.push_back("--map " + shell_word(mapping.text()));
  for (const auto& [name, value] : flags.options)
    typed.push_back("-o " + shell_word(fmt::format("{}={}", name, shown_value(name, value, {}))));
  return typed;
}

}  // namespace winppd::cli

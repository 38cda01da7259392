#include "cli/output/plan_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/queue_arguments.hpp"
#include "queue/change/own_lines.hpp"

namespace winppd::cli {
namespace {

struct FixVerb {
  QueueArguments queues;
  ChangeArguments change;
  FixArguments fixing;
  std::vector<std::string> ignored;
  std::string driver, model;
  bool windows_defaults = false, undo = false;

  void declare(Flags& flags) {
    queues.declare(flags);
    const Flag back = flags.add("--undo", undo, "Give the queue back as it was before its first fix");
    auto others = fixing.declare(flags);
    others.push_back(flags.add("--windows-defaults", windows_defaults,
                               "Also use Windows' defaults for the tray, collation, page order and colour"));
    others.push_back(flags.add_ignore(ignored,
                                      "Do not make the correction that has this code, now or in later runs. "
                                      "`winppd parity` shows the codes"));
    others.push_back(
        flags.add("--ppd", driver, "PPD",
                  "Install this new driver, from a PPD or a package, and keep the queue's settings"));
    flags.add("--model", model, "NAME", "The printer model to use from that package").needs(others.back());
    for (const Flag other : others) other.excludes(back);
    change.declare(flags, ". With --undo, undo the rest even if the PPD has been replaced since");
    flags.add_json(queues.json);
  }
  [[nodiscard]] ExitStatus run() const;
  [[nodiscard]] std::string verdict_of(const QueuePlan& plan) const;
};

std::string FixVerb::verdict_of(const QueuePlan& plan) const {
  if (!plan.changes_queue()) return undo ? "has no fix to undo" : "nothing to change";
  const std::string taken_back = plan.keeps_cures ? "taken back only in part" : "undone";
  const std::string done = undo ? taken_back : "fixed";
  return (change.dry_run ? "would be " + done + " (dry run)" : done) +
         (plan.is_repeated ? " again, with the flags given before" : "");
}

// A queue's PPD can include no other file, and must be text that CUPS reads.
std::string text_of_driver(const std::string& file, const std::string& model, const IgnoredCodes& ignored) {
  const PpdInput input = one_ppd({PpdInput::Kind::File, file}, model);
  const auto ppd = read_and_warn(input, {});
  return without_stamp(without_filter_lines(needs_mending(ppd->document())
                                                ? mend(ppd->document(), ignored).editor.text()
                                                : ppd->document().untouched));
}

ExitStatus FixVerb::run() const {
  QueueGoal goal{.kind = undo ? QueueGoal::Kind::Undo : QueueGoal::Kind::Fix,
                 .flags = fixing.flags(windows_defaults, ignored),
                 .is_forced = change.patience.then_interrupt};
  if (!driver.empty() && queues.all)
    throw std::runtime_error(
        "--ppd installs the driver of one printer model, so it cannot be used with --all; name the queues");
  if (!driver.empty()) goal.driver = text_of_driver(driver, model, goal.flags.ignored);
  QueueAdmin admin(announce);
  return for_each_queue(admin, queues, [&](const std::string& name) {
    const auto [state, plan] = change_queue(admin, name, goal, change);
    if (queues.json) {
      JsonWriter json;
      json.key("queue").string(state.queue.name).key("undo").boolean(undo);
      json.key("dry_run").boolean(change.dry_run);
      write_plan(json, plan);
      print(json.finish());
      return kFine;
    }
    const auto details = plan_text(plan);
    print(styled(state.queue.name, Style::Bold) + ": " + verdict_of(plan) + "\n" +
          (details.empty() && plan.changes_queue() && !undo
               ? "  Its PPD is brought up to date. Nothing changes on paper.\n"
               : details));
    return kFine;
  });
}

}  // namespace

Verb fix() {
  return {"fix", "Correct queues that print differently from Windows, or undo that", "office --dry-run",
          declare<FixVerb>};
}

}  // namespace winppd::cli

// What --accounts and --pin write, and what a template needs of the queue.
#include <fmt/core.h>

#include "filter/accounts/job_values.hpp"
#include "filter/accounts/vendor_option.hpp"
#include "filter/queue_ppd.hpp"
#include "filter/text/vocabulary.hpp"
#include "parity/like/account_option.hpp"
#include "parity/options/pin_lines.hpp"
#include "queue/change/plan_steps.hpp"
#include "queue/change/template_check.hpp"

namespace winppd {
namespace {

constexpr std::string_view kExampleUser = "example-user";

// The table is the server's. While it is only an example, it is made to fit each template that is added.
std::optional<std::string> example_table(const PrivateText& table, const AccountOption& option) {
  const auto text = replace_all(table.text.value_or(fmt::format("user\n{}\n", kExampleUser)), ",", " ");
  const auto rows = lines_of(text);
  if (table.is_hidden || rows.size() != 2 || first_word(rows[1]) != kExampleUser) return std::nullopt;
  List columns;
  for (const auto column : words(rows[0])) columns.emplace_back(column);
  for (const auto& column : option.columns) {
    if (std::ranges::count(columns, column) == 0) columns.push_back(column);
  }
  std::string row(kExampleUser);
  for (std::size_t i = 1; i < columns.size(); ++i) row += ",12345";
  const auto example = join(columns, ",") + '\n' + row + '\n';
  return example != table.text ? std::optional(example) : std::nullopt;
}

[[noreturn]] void refuse_accounts(const QueueState& state, const Model& ppd) {
  List names;
  for (const auto& feature : ppd.features()) {
    const auto privacy = meaning_of(feature.keyword).privacy;
    if (!feature.is_installable && (privacy == Privacy::Account || privacy == Privacy::Login))
      names.emplace_back(feature.keyword);
  }
  const auto advice = names.empty() ? ""
                                    : fmt::format(
                                          " One of these could be it: {}. Set that under [options] in a "
                                          "template of your own; see winppd.job(5).",
                                          join(names, ", "));
  throw Error({"no-account-option", state.queue.name, 0,
               "the PPD has no option that takes any account code, so nothing was changed." + advice +
                   " `winppd setup --like` takes the code's lines from a job that Windows printed"});
}

std::string account_lines(const QueueState& state, const Model& ppd, QueuePlan& plan) {
  const auto account = account_option_of(ppd);
  if (!account) refuse_accounts(state, ppd);
  const AccountOption& option = account.value();
  for (const auto& feature : option.features)
    plan.untried_markers.push_back(VendorOption::named(ppd, feature).front().marker());
  const PrivateText& table = state.server.table;
  if (auto example = example_table(table, option)) plan.files.push_back({table.path, std::move(example)});
  const auto lines = replace_all(join(option.lines, "\n"), "${code}", "${job-account-id|code}");
  plan.notes.push_back(fmt::format("Each job now gets an account code. The template {} sets {}.",
                                   state.server.job_template.path.string(),
                                   replace_all(lines, "\n", " and ")));
  plan.notes.push_back(fmt::format(
      "Give each user a row in {}, with the {} {}. If a user has no row, their jobs stop and wait in the "
      "queue.",
      table.path.string(), option.columns.size() > 1 ? "columns" : "column", join(option.columns, " and ")));
  return fmt::format("{}\n[options]\n{}\n", kTemplateHeading, lines);
}

std::string pin_lines(const QueueState& state, const Model& ppd) try {
  return '\n' + pin_lines_for(ppd);
} catch (const std::runtime_error& error) {
  throw Error(
      {"no-pin-option", state.queue.name, 0,
       fmt::format("{}; nothing was changed. A template can send a PIN all the same: write its lines under "
                   "[pjl if job-password], "
                   "or take them from a Windows job with `winppd setup --like JOB --pin`. See winppd.job(5)",
                   error.what())});
}

// They come last. Answers whether they were there.
bool take_off_pin_lines(std::string& text, const FixRecord& record) {
  if (record.pin_lines.empty() || !text.ends_with(record.pin_lines)) return false;
  text.resize(text.size() - record.pin_lines.size());
  return true;
}

void require_use_of_templates(const QueueState& state, const QueueGoal& goal) {
  std::string why = state.server.mode == "inject"
                        ? ""
                        : "winppd.conf has the mode " + state.server.mode + ", in which no template is used";
  if (goal.is_new_queue && !state.server.is_writable) why = "only root can write one, on the server itself";
  if (!why.empty())
    throw Error({"no-template", state.queue.name, 0,
                 fmt::format("{} needs a template, but {}; nothing was changed",
                             goal.flags.accounts ? "--accounts" : "--pin", why)});
}

}  // namespace

std::optional<std::string> plan_template(const QueueState& state, const QueueGoal& goal, FixRecord& record,
                                         QueuePlan& plan) {
  const PrivateText& present = state.server.job_template;
  if (present.is_hidden) throw Error({"denied", present.path, 0, "cannot read it; run this as root"});
  if (goal.flags.accounts || goal.flags.pin) require_use_of_templates(state, goal);
  const auto ppd = [&] { return model_of_queue_ppd({plan.cure.text, state.queue.name}); };

  std::string text = present.text.value_or(goal.job_template);
  if (!goal.job_template.empty()) record.template_written = text;
  // The lines for the PIN follow the driver, so they are written afresh.
  const bool has_pin_lines = take_off_pin_lines(text, record);
  if (goal.flags.accounts && !text.empty()) {
    plan.notes.push_back(fmt::format("The template {} exists, and stays as it is.", present.path.string()));
  } else if (goal.flags.accounts) {
    text = record.template_written = account_lines(state, ppd(), plan);
  }
  if (has_pin_lines || (goal.flags.pin && !template_uses(text, "job-password"))) {
    record.pin_lines = pin_lines(state, ppd());
    text += record.pin_lines;
    if (!has_pin_lines)
      plan.notes.emplace_back(
          "Secure print is on: a job with a PIN now waits at the printer until that PIN is entered there.");
  }
  if (text.empty()) return present.text;
  if (text != present.text) plan.files.push_back({present.path, text});
  return text;
}

std::optional<std::string> template_undone(const std::optional<std::string>& text, const FixRecord& record) {
  if (!text || text->empty()) return text;
  auto rest = *text;
  take_off_pin_lines(rest, record);
  return rest.empty() || rest == record.template_written ? std::nullopt : std::optional(rest);
}

TemplateNeeds needs_of(const QueueState& state, const std::optional<std::string>& job_template,
                       const std::string& ppd) try {
  TemplateNeeds needs;
  if (!job_template || state.server.mode != "inject") return needs;
  const JobTemplate lines(*job_template, state.server.job_template.path);
  if (lines.uses("job-account-id")) needs.offers.push_back(fmt::format("{}True", kOffersAccount));
  if (lines.uses("job-password")) {
    std::size_t digits = 0;
    for (const auto& placeholder : lines.placeholders())
      digits = std::max(digits, placeholder.names.front() == "job-password" ? placeholder.most_digits : 0);
    needs.offers.push_back(
        fmt::format("{}\"{}\"", kOffersPin, std::string(digits > 0 ? digits : kMarkerDigits.size(), '1')));
  }
  if (lines.options().empty()) return needs;
  const Model model = model_of_queue_ppd({ppd, state.queue.name});
  for (const auto& line : lines.options()) {
    for (const auto& option : options_for(model, lines, line)) needs.markers.push_back(option.marker());
  }
  return needs;
} catch (const Error& error) {
  auto fault = error.diagnostic();
  throw Error({"bad-template", fault.file, fault.line,
               fault.message + ". That would stop every job, so nothing was changed"});
}

void release_old_codes(const std::optional<std::string>& job_template, const TemplateNeeds& needs,
                       OptionValues& defaults, QueuePlan& plan) {
  for (const auto& name : defaults_that_overrule(job_template.value_or(""), needs.markers, defaults)) {
    defaults.erase(name);
    plan.notes.push_back(fmt::format(
        "The queue's default for {} is taken out, as it would bill every job to one code.", name));
  }
}

}  // namespace winppd

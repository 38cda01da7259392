#include "queue/change/template_check.hpp"

#include <fmt/core.h>
#include <grp.h>
#include <sys/stat.h>

#include "filter/accounts/job_values.hpp"
#include "filter/accounts/private_file.hpp"
#include "filter/accounts/vendor_option.hpp"
#include "filter/queue_ppd.hpp"
#include "filter/settings/configuration.hpp"
#include "parity/like/account_option.hpp"
#include "queue/change/ppd_history.hpp"
#include "queue/change/template_files.hpp"

namespace winppd {
namespace {

namespace fs = std::filesystem;

std::vector<Placeholder> placeholders_in(const std::string& job_template) try {
  return JobTemplate(job_template, "").placeholders();
} catch (const Error&) {
  return {};  // check_template() reports the mistake.
}

void check_mode(const ServerFiles& files, const fs::path& path, TemplateCheck& check) {
  struct stat file {};
  struct stat folder {};
  if (stat(path.c_str(), &file) != 0 || stat(path.parent_path().c_str(), &folder) != 0) return;
  const gid_t own = filter_group(files);
  const group* named = getgrgid(own);
  const auto cure = fmt::format("run `chown root:{0} {1}; chmod 640 {1}`",
                                named != nullptr ? named->gr_name : "lp", path.string());
  const auto filter_may = [&](const struct stat& status, mode_t as_other) {
    return !files.runs_as_root() || status.st_uid != 0 ||
           (status.st_mode & (status.st_gid == own ? as_other << 3U : as_other)) != 0;
  };
  if (!filter_may(file, S_IROTH))
    check.errors.push_back({"denied", path, 0, "the filter cannot read it; " + cure});
  if (!filter_may(folder, S_IXOTH))
    check.errors.push_back(
        {"denied", path.parent_path(), 0,
         fmt::format("the filter cannot enter it; run `chmod 755 {}`", path.parent_path().string())});
  const bool has_other_group = (file.st_mode & S_IRGRP) != 0 && file.st_gid != own && file.st_gid != 0;
  if ((file.st_mode & (S_IROTH | S_IWOTH)) != 0 || has_other_group)
    check.warnings.push_back({"readable", path, 0, "other users can read its codes; " + cure});
}

void check_names(const JobTemplate& lines, const std::optional<AccountTable>& table,
                 const fs::path& table_file, TemplateCheck& check) {
  const auto columns = columns_of(lines);
  for (const auto& placeholder : lines.placeholders()) {
    for (const auto& name : placeholder.names) {
      if (std::ranges::count(columns, name) == 0 || (table && table->has_column(name))) continue;
      (placeholder.names.size() == 1 ? check.errors : check.warnings)
          .push_back({"unknown-name", lines.file(), placeholder.line,
                      fmt::format("\"{}\" is not the name of a value that jobs have, and {} {}", name,
                                  table_file.string(), table ? "has no such column" : "does not exist")});
    }
  }
}

// Only where the line is one column of the table does a row's value go in as it is.
void check_values(const JobTemplate& lines, const JobTemplate::OptionLine& line,
                  const std::vector<VendorOption>& options, const std::optional<AccountTable>& table,
                  TemplateCheck& check) {
  const auto why_unfit = [&](const std::string& value) {
    if (options.size() == 1) return options.front().why_unfit(value);
    return value.size() == options.size() && std::ranges::all_of(value, is_digit)
               ? ""
               : fmt::format("{} digits", options.size());
  };
  if (line.fixed_value && !why_unfit(*line.fixed_value).empty())
    check.errors.push_back({"unfit-value", lines.file(), line.line,
                            fmt::format("{} takes {}", line.name, why_unfit(*line.fixed_value))});
  for (const auto& row : table && !line.fixed_value ? table->rows() : std::vector<AccountRow>()) {
    bool is_filled = true;
    const auto value = lines.fill(line, [&](const Placeholder& placeholder) {
      const auto name = std::ranges::find_if(
          placeholder.names, [&](const std::string& one) { return row.values.contains(one); });
      is_filled = is_filled && name != placeholder.names.end();
      return is_filled ? row.values.at(*name) : "";
    });
    if (is_filled && !why_unfit(value).empty())
      check.errors.push_back(
          {"unfit-value", table->file(), row.line,
           fmt::format("{} takes {}, so this user's jobs stop", line.name, why_unfit(value))});
  }
}

// Answers the features that the template sets.
List check_options(const JobTemplate& lines, const std::optional<AccountTable>& table, const Model& ppd,
                   const QueueState& state, const List& marked, TemplateCheck& check) {
  List features;
  for (const auto& line : lines.options()) {
    const auto options = options_for(ppd, lines, line);
    for (const auto& option : options) features.push_back(option.keyword());
    const auto is_marked = [&](const VendorOption& option) {
      return std::ranges::count(marked, option.keyword()) > 0;
    };
    if (state.attached() && !std::ranges::all_of(options, is_marked))
      check.errors.push_back(
          {"not-prepared", lines.file(), line.line,
           fmt::format("the queue's PPD has no marker for {}, so jobs stop; run `winppd enable {}`",
                       line.name, shell_word(state.queue.name))});
    check_values(lines, line, options, table, check);
  }
  return features;
}

void check_reach(const JobTemplate& lines, const Model& ppd, TemplateCheck& check) {
  const auto as_its_name = [](const Placeholder& placeholder) {
    return "${" + placeholder.names.front() + "}";
  };
  const auto postscript_of = [](const AddedLines& added) {
    return added.ticket + added.header + added.prolog + added.setup + added.setup_end;
  };
  const auto filled = lines.fill(as_its_name);
  const auto add = [&](std::vector<Diagnostic>& list, const char* code, std::string message) {
    list.push_back({code, lines.file(), 0, std::move(message)});
  };
  check.has_lines = lines.has_lines() || !lines.options().empty();
  if (!check.has_lines) add(check.warnings, "empty-template", "it has no lines, so jobs get no code");
  const auto for_postscript = postscript_of(filled);
  if (!ppd.gets_postscript() && !for_postscript.empty())
    add(filled.pjl.empty() && lines.options().empty() ? check.errors : check.warnings, "not-postscript",
        "this queue's driver sends no PostScript, so only [options], [pjl] and [pjl-end] reach its jobs");
  // Ricoh's code for secure print passes the account code on, which reads as if it set one.
  auto without_pin = lines;
  without_pin.drop_sections_with("job-password");
  const auto usual = without_pin.fill(as_its_name);
  if (const auto own = account_option_of(ppd);
      own && lines.options().empty() && has_account_code(usual.pjl + postscript_of(usual)))
    add(check.warnings, "bypasses-option",
        fmt::format("the PPD has its own option for the code, and the printer may obey that in place of "
                    "these lines. To use it, write {} under [options]",
                    own->lines.back()));
  if (sends_one_password_for_all(filled.pjl + for_postscript))
    add(check.warnings, "shared-password",
        "every job would be sent with its own user's name, but with one user's password. Replace that "
        "password with ${password}, and put each user's own into accounts.csv");
}

void check_markers(const ServerFiles& files, const QueueState& state, const List& marked, const List& filled,
                   TemplateCheck& check) {
  const auto& queue = state.queue.name;
  const bool is_in_use =
      state.attached() && Configuration::read(files.server_root()).for_queue(queue).value("Mode") == "inject";
  for (const auto& feature : marked) {
    if (is_in_use && (!check.is_checked || std::ranges::count(filled, feature) > 0)) continue;
    check.errors.push_back(
        {"marker-left", queue, 0,
         fmt::format("the default of {} is a marker for an account code, but no template in use fills it in, "
                     "so {}; run `winppd enable {}`",
                     feature, state.attached() ? "jobs stop" : "jobs leave with it", shell_word(queue))});
  }
}

}  // namespace

std::optional<TemplateCheck> check_template(const ServerFiles& files, const QueueState& state) {
  const auto& queue = state.queue.name;
  TemplateCheck check{template_path(files.server_root(), queue)};
  const auto marked = marked_features(state.ppd.value_or(""));
  if (!may_exist(check.path) && marked.empty()) return std::nullopt;
  const auto table_file = table_path(files.server_root());
  for (const auto& path : {check.path, table_file}) check_mode(files, path, check);
  const auto attempt = [&](const auto& step) {
    try {
      step();
    } catch (const Error& error) {
      check.is_checked = check.is_checked && error.diagnostic().code != "denied";
      if (error.diagnostic().code != "denied") check.errors.push_back(error.diagnostic());
    }
  };
  std::optional<JobTemplate> lines;
  std::optional<AccountTable> table;
  List filled;
  attempt([&] {
    if (auto bytes = read_private_file(check.path)) lines.emplace(std::move(*bytes), check.path);
  });
  attempt([&] {
    auto read = read_table(files.server_root(), lines ? columns_of(*lines) : List());
    for (auto& problem : read ? read->check() : std::vector<Diagnostic>())
      (problem.code == "bad-table" ? check.errors : check.warnings).push_back(std::move(problem));
    table = std::move(read);
    if (lines) check_names(*lines, table, table_file, check);
  });
  attempt([&] {
    if (!lines || !state.ppd) return;
    const Model ppd = model_of_queue_ppd({without_markers(*state.ppd), queue});
    filled = check_options(*lines, table, ppd, state, marked, check);
    check_reach(*lines, ppd, check);
  });
  check_markers(files, state, marked, filled, check);
  if (state.attached() && lines && lines->uses("job-password") &&
      !contains(state.ppd.value_or(""), kOffersPin))
    check.warnings.push_back(
        {"pin-not-offered", queue, 0,
         fmt::format("the template sends a PIN, but clients are not told; run `winppd enable {}`",
                     shell_word(queue))});
  std::vector<Marker> markers;
  markers.reserve(marked.size());
  for (const auto& feature : marked)
    markers.push_back({feature, value_in(default_lines(state.ppd.value_or("")), feature)});
  for (const auto& name :
       defaults_that_overrule(state.server.job_template.text.value_or(""), markers, state.defaults))
    check.errors.push_back(
        {"one-code-for-all", queue, 0,
         fmt::format(
             "the queue has a default for {}, so every job is billed to that code; run `winppd fix {}`", name,
             shell_word(queue))});
  return check;
}

std::optional<Diagnostic> fault_that_stops_every_job(const QueueState& state) try {
  const PrivateText& lines_file = state.server.job_template;
  const PrivateText& table_file = state.server.table;
  if (!lines_file.text) return std::nullopt;
  JobTemplate lines(*lines_file.text, lines_file.path);
  for (const auto& condition : lines.conditions()) lines.drop_sections_with(condition);
  std::optional<AccountTable> table;
  if (table_file.text && !columns_of(lines).empty())
    table.emplace(*table_file.text, table_file.path, columns_of(lines));
  TemplateCheck check;
  if (!table_file.is_hidden) check_names(lines, table, table_file.path, check);
  const Model ppd = model_of_queue_ppd({without_markers(state.ppd.value()), state.queue.name});
  for (const auto& line : lines.options())
    check_values(lines, line, options_for(ppd, lines, line), std::nullopt, check);
  check_reach(lines, ppd, check);
  return check.errors.empty() ? std::nullopt : std::optional(check.errors.front());
} catch (const Error& error) {
  return error.diagnostic();
}

bool template_uses(const std::string& job_template, std::string_view name) {
  return std::ranges::any_of(placeholders_in(job_template), [&](const Placeholder& placeholder) {
    return std::ranges::count(placeholder.names, name) > 0;
  });
}

std::vector<std::string> defaults_that_overrule(const std::string& job_template,
                                                const std::vector<Marker>& markers,
                                                const OptionValues& defaults) {
  const auto prefers_the_jobs_code = [](const Placeholder& placeholder) {
    return std::ranges::count(placeholder.names, "job-account-id") > 0 &&
           placeholder.names.back() != "job-account-id";
  };
  std::vector<std::string> names;
  for (const auto& option : defaults) {
    const auto& name = option.first;
    // HP's filter needs the marker itself as a default of the queue.
    const auto is_overruled = [&](const Marker& marker) {
      return equal_ignoring_case(marker.feature, name) && marker.default_value != option.second;
    };
    if (std::ranges::any_of(markers, is_overruled) ||
        (name == "job-account-id" &&
         std::ranges::any_of(placeholders_in(job_template), prefers_the_jobs_code)))
      names.push_back(name);
  }
  return names;
}

}  // namespace winppd

#include "filter/accounts/job_values.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <ctime>
#include <utility>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/library/job_options.hpp"
#include "filter/accounts/names.hpp"
#include "filter/accounts/private_file.hpp"
#include "filter/spool.hpp"
#include "filter/text/vocabulary.hpp"

namespace winppd {
namespace {

bool is_option(std::string_view name) {
  return is_one_of(name, {"job-account-id", "job-accounting-user-id", "job-password"});
}
bool is_identity(std::string_view name) {
  return is_one_of(name, {"user", "title", "job", "host"}) || name.starts_with("date:");
}

std::string this_machine() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

std::string date_of(std::time_t moment, const std::string& format) {
  std::tm local{};
  localtime_r(&moment, &local);
  std::array<char, 256> text{};
  return {text.data(), std::strftime(text.data(), text.size(), format.c_str(), &local)};
}

std::optional<std::string> spelled_for(std::string_view value, const Placeholder& placeholder) {
  if (!placeholder.is_in_markup) return spelled(value, placeholder.where);
  if (!spelled(value, Surroundings::Comment)) return std::nullopt;
  // An entity is longer than its character, and the limit is on the value.
  std::string text;
  for (const char c : to_markup(value)) text += spelled({&c, 1}, placeholder.where).value_or("");
  return text;
}

std::string title_for(std::string_view title, const Placeholder& placeholder) {
  const auto text =
      made_to_fit(placeholder.takes_utf8 ? std::string(title) : in_ascii(title), placeholder.where);
  return placeholder.is_in_markup ? made_to_fit(text, Surroundings::Comment) : text;
}

// Of all the server's templates, since they share the table.
bool is_a_value_somewhere(const std::filesystem::path& server_root, const std::string& column) {
  std::error_code ignored;
  const std::filesystem::directory_iterator files(table_path(server_root).parent_path(), ignored);
  return std::any_of(begin(files), end(files), [&](const auto& file) {
    try {
      return equal_ignoring_case(file.path().extension().native(), ".job") &&
             std::ranges::count(columns_of({read_private_file(file).value_or(""), file.path()}), column) > 0;
    } catch (const Error&) {
      return false;  // Its own queue tells of that.
    }
  });
}

}  // namespace

AddedLines JobValues::lines() {
  return template_.fill(
      [this](const Placeholder& placeholder) { return text_for(placeholder, job_.template_use); });
}

std::string JobValues::option_value(const JobTemplate::OptionLine& option) {
  return template_.fill(option, [this](const Placeholder& placeholder) {
    return text_for(placeholder, Job::Template::Filled);
  });
}

std::string JobValues::text_for(const Placeholder& placeholder, Job::Template use) {
  for (const auto& name : placeholder.names) {
    auto value = value_of(name);
    if (name == "title") value = title_for(value, placeholder);
    if (value.empty()) continue;
    if (placeholder.most_digits > 0) value = digits_for(value, name, placeholder);
    if (payer_.empty() && !is_identity(name) && name != "job-password")
      payer_ = is_option(name) || !row_ ? "the job's option " + name
                                        : fmt::format("line {} of accounts.csv", row_->line);
    const auto text = spelled_for(value, placeholder);
    if (!text) refuse(placeholder, "unfit-value", why_unfit(name, placeholder.where));
    return use == Job::Template::Masked && !is_identity(name) ? std::string(kMask) : text.value_or("");
  }
  if (std::ranges::count(placeholder.names, "title") > 0)
    return spelled_for(title_for("Untitled", placeholder), placeholder).value_or("");
  refuse(placeholder, "missing-value",
         fmt::format("${{{}}} has no value for {}; {}", join(placeholder.names, "|"), user(),
                     what_to_add(placeholder)));
}

std::string JobValues::digits_for(const std::string& value, const std::string& name,
                                  const Placeholder& placeholder) const {
  const auto fewest = placeholder.fewest_digits;
  const auto most = placeholder.most_digits;
  if (value.size() < fewest || value.size() > most || !std::ranges::all_of(value, is_digit))
    refuse(placeholder, "unfit-value",
           fmt::format("the {} of {} does not fit, as the printer takes {} digits",
                       name == "job-password" ? "PIN" : name, user(),
                       fewest == most ? std::to_string(most) : fmt::format("{} to {}", fewest, most)));
  return placeholder.only_digit > 0 ? value.substr(placeholder.only_digit - 1, 1) : value;
}

std::string JobValues::user() const { return abbreviate(job_.user, 64); }

std::string JobValues::value_of(const std::string& name) {
  if (name == "user") return job_.user;
  if (name == "title") return job_.title;
  if (name == "job") return std::to_string(job_.id);
  if (name.starts_with("date:")) return date_of(now_, name.substr(name.find(':') + 1));
  if (is_option(name)) return whole_option(job_, name);
  if (name == "host") {
    const JobOptions options(job_.options);
    const auto host = options.find("job-originating-host-name").value_or("localhost");
    return host == "localhost" ? this_machine() : std::string(host);
  }
  if (!is_table_read_) {
    if (const auto table = read_table(job_.server_root, columns_)) row_ = table->row_for(job_.user);
    is_table_read_ = true;
  }
  return row_ && row_->values.contains(name) ? row_->values.at(name) : "";
}

std::string JobValues::why_unfit(const std::string& name, Surroundings where) const {
  const bool is_from_table = row_ && !is_identity(name) && !is_option(name);
  return fmt::format("the {} of {}{} does not fit here; it may have {}", name, user(),
                     is_from_table ? fmt::format(" (accounts.csv, line {})", row_->line) : "",
                     what_fits(where));
}

std::string JobValues::what_to_add(const Placeholder& placeholder) const {
  const auto table = table_path(job_.server_root).string();
  std::vector<std::string> ways;
  for (const auto& name : placeholder.names) {
    if (is_option(name)) {
      ways.push_back(fmt::format("print with -o {}=VALUE", name));
    } else if (!is_identity(name)) {
      ways.push_back(row_
                         ? fmt::format("fill in the column \"{}\" on line {} of {}", name, row_->line, table)
                         : fmt::format("add a row for {} with the column \"{}\" to {}", user(), name, table));
    }
  }
  return ways.empty() ? "give it another name to fall back on, as in ${job-account-id|code}"
                      : join(ways, ", or ");
}

void JobValues::refuse(const Placeholder& placeholder, const char* code, std::string message) const {
  throw Error({code, template_.file(), placeholder.line, std::move(message)});
}

std::optional<AccountTable> read_table(const std::filesystem::path& server_root,
                                       const std::vector<std::string>& wanted) {
  const auto path = table_path(server_root);
  auto bytes = read_private_file(path);
  if (!bytes) return std::nullopt;
  return AccountTable(std::move(*bytes), path, wanted,
                      [&](const std::string& column) { return is_a_value_somewhere(server_root, column); });
}

std::vector<std::string> columns_of(const JobTemplate& lines) {
  auto columns = lines.conditions();
  for (const auto& placeholder : lines.placeholders())
    std::ranges::copy(placeholder.names, std::back_inserter(columns));
  std::erase_if(columns, [](const std::string& name) { return is_identity(name) || is_option(name); });
  return columns;
}

}  // namespace winppd

#include "filter/accounts/job_values.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <ctime>
#include <utility>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/library/job_options.hpp"
#include "filter/accounts/account_table.hpp"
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

class JobValues {
 public:
  JobValues(const Job& job, const JobTemplate& lines) : job_(job), template_(lines), options_(job.options) {}

  std::string text_for(const Placeholder& placeholder) {
    for (const auto& name : placeholder.names) {
      auto value = value_of(name);
      if (name == "title") value = made_to_fit(value, placeholder.where);
      if (value.empty()) continue;
      const auto text = spelled(value, placeholder.where);
      if (!text) refuse(placeholder, "unfit-value", why_unfit(name, placeholder.where));
      return job_.template_use == Job::Template::Masked && !is_identity(name) ? std::string(kMask)
                                                                              : text.value_or("");
    }
    if (std::ranges::count(placeholder.names, "title") > 0)
      return spelled(made_to_fit("Untitled", placeholder.where), placeholder.where).value_or("");
    refuse(placeholder, "missing-value",
           fmt::format("${{{}}} has no value for {}; {}", join(placeholder.names, "|"), user(),
                       what_to_add(placeholder)));
  }

 private:
  [[nodiscard]] std::string user() const { return abbreviate(job_.user, 64); }

  std::string value_of(const std::string& name) {
    if (name == "user") return job_.user;
    if (name == "title") return job_.title;
    if (name == "job") return std::to_string(job_.id);
    if (name.starts_with("date:")) return date(name.substr(name.find(':') + 1));
    if (is_option(name)) return whole_option(job_, name);
    if (name == "host") {
      const auto host = options_.find("job-originating-host-name").value_or("localhost");
      return host == "localhost" ? this_machine() : std::string(host);
    }
    if (!std::exchange(is_table_read_, true)) read_table();
    return row_ && row_->values.contains(name) ? row_->values.at(name) : "";
  }

  void read_table() {
    const auto path = table_path(job_.server_root);
    if (auto bytes = read_private_file(path))
      row_ = AccountTable(std::move(*bytes), path, columns_of(template_)).row_for(job_.user);
  }

  [[nodiscard]] std::string date(const std::string& format) const {
    std::tm local{};
    localtime_r(&now_, &local);
    std::array<char, 256> text{};
    return {text.data(), std::strftime(text.data(), text.size(), format.c_str(), &local)};
  }

  [[nodiscard]] std::string why_unfit(const std::string& name, Surroundings where) const {
    const bool is_from_table = row_ && !is_identity(name) && !is_option(name);
    return fmt::format("the {} of {}{} does not fit here; it may have {}", name, user(),
                       is_from_table ? fmt::format(" (accounts.csv, line {})", row_->line) : "",
                       what_fits(where));
  }

  [[nodiscard]] std::string what_to_add(const Placeholder& placeholder) const {
    const auto table = table_path(job_.server_root).string();
    std::vector<std::string> ways;
    for (const auto& name : placeholder.names) {
      if (is_option(name)) {
        ways.push_back(fmt::format("print with -o {}=VALUE", name));
      } else if (!is_identity(name)) {
        ways.push_back(
            row_ ? fmt::format("fill in the column \"{}\" on line {} of {}", name, row_->line, table)
                 : fmt::format("add a row for {} with the column \"{}\" to {}", user(), name, table));
      }
    }
    return ways.empty() ? "give it another name to fall back on" : join(ways, ", or ");
  }

  [[noreturn]] void refuse(const Placeholder& placeholder, const char* code, std::string message) const {
    throw Error({code, template_.file(), placeholder.line, std::move(message)});
  }

  const Job& job_;
  const JobTemplate& template_;
  JobOptions options_;
  std::time_t now_ = std::time(nullptr);
  bool is_table_read_ = false;
  std::optional<AccountRow> row_;
};

}  // namespace

AddedLines lines_for(const Job& job, const JobTemplate& lines) {
  JobValues values(job, lines);
  return lines.fill([&](const Placeholder& placeholder) { return values.text_for(placeholder); });
}

std::vector<std::string> columns_of(const JobTemplate& lines) {
  std::vector<std::string> columns;
  for (const auto& placeholder : lines.placeholders())
    std::ranges::copy_if(placeholder.names, std::back_inserter(columns),
                         [](const std::string& name) { return !is_identity(name) && !is_option(name); });
  return columns;
}

}  // namespace winppd

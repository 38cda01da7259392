// Fills a template with one job's values, and with its user's from the table.
#pragma once

#include <ctime>

#include "filter/accounts/account_table.hpp"
#include "filter/accounts/job_template.hpp"
#include "filter/job.hpp"

namespace winppd {

/// The names in the template that the job itself cannot answer.
std::vector<std::string> columns_of(const JobTemplate& lines);

/// All members throw Error where a value is missing or does not fit. The message says what to add, and has no
/// secret.
class JobValues {
 public:
  JobValues(const Job& job, const JobTemplate& lines)
      : job_(job), template_(lines), columns_(columns_of(lines)) {}

  AddedLines lines();
  std::string option_value(const JobTemplate::OptionLine& option);
  bool has(const std::string& name) { return !value_of(name).empty(); }
  /// Where the first code that was filled in came from, or nothing. It is never the code itself.
  [[nodiscard]] const std::string& payer() const { return payer_; }

 private:
  std::string text_for(const Placeholder& placeholder, Job::Template use);
  std::string value_of(const std::string& name);
  [[nodiscard]] std::string digits_for(const std::string& value, const std::string& name,
                                       const Placeholder& placeholder) const;
  [[nodiscard]] std::string user() const;
  [[nodiscard]] std::string why_unfit(const std::string& name, Surroundings where) const;
  [[nodiscard]] std::string what_to_add(const Placeholder& placeholder) const;
  [[noreturn]] void refuse(const Placeholder& placeholder, const char* code, std::string message) const;

  const Job& job_;
  const JobTemplate& template_;
  std::vector<std::string> columns_;
  std::string payer_;
  std::time_t now_ = std::time(nullptr);
  bool is_table_read_ = false;
  std::optional<AccountRow> row_;
};

/// Nothing if the server has none. Throws Error.
std::optional<AccountTable> read_table(const std::filesystem::path& server_root,
                                       const std::vector<std::string>& wanted);

}  // namespace winppd

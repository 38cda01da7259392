// accounts.csv: for each user or group, the values that templates ask for.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "filter/accounts/csv.hpp"
#include "winppd/reading.hpp"

namespace winppd {

struct AccountRow {
  unsigned line = 0;
  std::map<std::string, std::string> values;  ///< By column. No value is empty.
};

/// All members throw Error for a broken table. No message quotes a value.
class AccountTable {
 public:
  /// The header is the first row that has one of the `wanted` columns, or else the first of several cells.
  /// `is_a_value` says whether another template uses a column, which then is not that of the users.
  using ColumnTest = std::function<bool(const std::string& column)>;
  AccountTable(std::string bytes, std::string file, std::vector<std::string> wanted,
               const ColumnTest& is_a_value = {});

  [[nodiscard]] const std::string& file() const { return file_; }
  /// In lower case, without the users'.
  [[nodiscard]] bool has_column(const std::string& name) const;
  /// The user's own row, else that of the first group that has the user, else that of `*`.
  [[nodiscard]] std::optional<AccountRow> row_for(const std::string& user) const;
  /// What stops only some users' jobs, or is probably a mistake.
  [[nodiscard]] std::vector<Diagnostic> check() const;
  [[nodiscard]] std::vector<AccountRow> rows() const;

 private:
  template <typename Take>
  void for_each_row(const Take& take) const;
  [[nodiscard]] AccountRow row_of(const CsvReader& reader) const;
  /// In a column that is wanted.
  [[nodiscard]] bool disagree(const AccountRow& a, const AccountRow& b) const;
  void find_header();
  void find_users(const ColumnTest& is_a_value);
  void check_groups(const std::map<unsigned, std::string>& by_line, std::vector<Diagnostic>& problems) const;
  void check_values(const CsvReader& reader, std::vector<Diagnostic>& problems) const;

  std::string text_, file_;
  char separator_ = ',';
  unsigned header_line_ = 0;
  std::vector<std::string> wanted_, columns_;
  std::size_t users_ = 0;  ///< Their column.
};

}  // namespace winppd

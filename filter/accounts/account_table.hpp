// accounts.csv: for each user or group, the values that templates ask for.
#pragma once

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
  AccountTable(std::string bytes, std::string file, const std::vector<std::string>& wanted);

  /// In lower case, without the first.
  [[nodiscard]] bool has_column(const std::string& name) const;
  /// The user's own row, else that of the first group that has the user, else that of `*`.
  [[nodiscard]] std::optional<AccountRow> row_for(const std::string& user) const;
  /// What stops only some users' jobs, or is probably a mistake.
  [[nodiscard]] std::vector<Diagnostic> check() const;

 private:
  template <typename Take>
  void for_each_row(const Take& take) const;
  [[nodiscard]] AccountRow row_of(const CsvReader& reader) const;
  void find_header(const std::vector<std::string>& wanted);

  std::string text_, file_;
  char separator_ = ',';
  unsigned header_line_ = 0;
  std::vector<std::string> columns_;
};

/// "name" for DOMAIN\name and name@realm.
std::string bare_user_name(std::string_view user);

}  // namespace winppd

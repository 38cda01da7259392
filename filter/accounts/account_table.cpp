#include "filter/accounts/account_table.hpp"

#include <fmt/core.h>

#include <tuple>

#include "attrs/base/strings.hpp"
#include "filter/accounts/groups.hpp"
#include "filter/accounts/names.hpp"
#include "filter/accounts/private_file.hpp"

namespace winppd {
namespace {

// Best first. With Bare the job's user has a domain and the row has none; with Qualified the row has one.
enum class Match { Exact, ButForCase, Bare, BareButForCase, Qualified, Group, Anyone, None };

// "school" for SCHOOL\name and for name@school.example.
std::string domain_of(std::string_view user) {
  auto domain =
      contains(user, "\\") ? user.substr(0, user.find('\\')) : user.substr(bare_user_name(user).size());
  domain = without_prefix(domain, "@");
  return folded_name(domain.substr(0, domain.find('.')));
}

class Matcher {
 public:
  explicit Matcher(std::string_view user)
      : user_(user),
        bare_(bare_user_name(user)),
        folded_(folded_name(user)),
        folded_bare_(folded_name(bare_)) {}

  [[nodiscard]] Match match_of(std::string_view key) const {
    if (key == "*") return Match::Anyone;
    if (key.starts_with('@')) return Match::Group;
    if (!may_name_user(key)) return Match::None;
    if (is_same(key, folded_)) return key == user_ ? Match::Exact : Match::ButForCase;
    if (is_same(key, folded_bare_)) return key == bare_ ? Match::Bare : Match::BareButForCase;
    // The same name in another domain is someone else.
    return is_same(bare_user_name(key), folded_bare_) &&
                   (bare_ == user_ || domain_of(key) == domain_of(user_))
               ? Match::Qualified
               : Match::None;
  }

 private:
  // A quick look, which passes over nearly every row.
  [[nodiscard]] bool may_name_user(std::string_view key) const {
    return key.size() == folded_bare_.size() || key.size() == folded_.size() ||
           std::ranges::any_of(key, [](char c) { return is_8bit(c) || c == '\\' || c == '@'; });
  }

  static bool is_same(std::string_view key, std::string_view folded) {
    return is_ascii(key) ? key.size() == folded.size() && equal_ignoring_case(key, folded)
                         : folded_name(key) == folded;
  }

  std::string_view user_, bare_;
  std::string folded_, folded_bare_;
};

bool names_users(std::string column) {
  std::erase_if(column, [](char c) { return !is_letter(c); });
  return is_one_of(column,
                   {"user",          "users",          "username",          "userid",      "uid",
                    "login",         "loginname",      "loginid",           "logon",       "logonname",
                    "userlogonname", "samaccountname", "userprincipalname", "upn",         "accountname",
                    "benutzer",      "benutzername",   "anmeldename",       "utilisateur", "usuario"});
}

bool stands_for_many(std::string_view key) { return key == "*" || key.starts_with('@'); }

// What a spreadsheet shows where a formula has failed, in its commonest languages.
bool is_formula_error(std::string_view value) {
  return is_one_of(value, {"#N/A", "#NV", "#N/D", "#N/B", "#REF!", "#BEZUG!", "#VALUE!", "#WERT!", "#VALEUR!",
                           "#NAME?", "#NOM?", "#DIV/0!", "#NULL!", "#NUM!", "#ZAHL!", "#SPILL!", "#CALC!",
                           "#ERROR!"}) ||
         (value.size() > 2 && value.find_first_not_of('#') == std::string_view::npos) ||
         (value.size() == 7 && value.starts_with("Err:5"));
}

// What a spreadsheet makes of a long number: 1.23457E+11.
bool is_rounded_number(std::string_view value) {
  return contains(value, "E+") && is_digit(value.front()) &&
         value.find_first_not_of("0123456789.,E+") == std::string_view::npos;
}

// 52.817, 52817,00 and '00417.
bool is_formatted_number(std::string_view text) {
  const auto value = folded_name(text);
  if (value.find_first_not_of("0123456789.,' ") != std::string::npos || !is_digit(value.back())) return false;
  const auto last = value.find_last_not_of("0123456789");
  if (last == std::string::npos) return false;
  const auto digits = std::string_view(value).substr(last + 1);
  return value.starts_with('\'') || digits.size() == 3 ||
         digits.find_first_not_of('0') == std::string_view::npos;
}

std::string conflict_with(unsigned line) {
  return fmt::format("line {} has other values for the same user; keep one of the two", line);
}

}  // namespace

AccountTable::AccountTable(std::string bytes, std::string file, std::vector<std::string> wanted,
                           const ColumnTest& is_a_value)
    : text_(plain_text(std::move(bytes))), file_(std::move(file)), wanted_(std::move(wanted)) {
  if (contains(text_, {"\0", 1})) throw Error({"bad-table", file_, 0, "this is not text; save it as CSV"});
  find_header();
  if (columns_.empty())
    throw Error({"bad-table", file_, 1, "there is no header; start with a row such as user,code"});
  find_users(is_a_value);
  if (std::ranges::count(wanted_, columns_[users_]) > 0)
    throw Error({"bad-table", file_, header_line_,
                 "the users must be in the first column, or in a column called user"});
  for (auto column = columns_.begin() + 1; column != columns_.end(); ++column) {
    if (!column->empty() && std::find(columns_.begin() + (users_ == 0 ? 1 : 0), column, *column) != column)
      throw Error({"bad-table", file_, header_line_, "two columns of the header have the same name"});
  }
}

void AccountTable::find_header() {
  constexpr int kMostTitleRows = 20;
  std::optional<std::tuple<bool, unsigned, std::ptrdiff_t>> best;
  for (const char separator : {',', ';', '\t'}) {
    CsvReader reader(text_, separator);
    for (int row = 0; row <= kMostTitleRows && reader.next_row(); ++row) {
      std::vector<std::string> names;
      for (const auto cell : reader.cells()) names.push_back(lower_case(cell_text(cell)));
      const bool lacks_wanted =
          std::find_first_of(names.begin(), names.end(), wanted_.begin(), wanted_.end()) == names.end();
      const std::tuple rank{lacks_wanted, reader.line(), -std::ssize(names)};
      if (names.size() < 2 || reader.has_bad_quote() || (best && rank >= *best)) continue;
      best = rank;
      separator_ = separator;
      header_line_ = reader.line();
      columns_ = std::move(names);
    }
  }
}

// The first with a name for users. But a first column with a row for `*` or a group is theirs, whatever its
// name.
void AccountTable::find_users(const ColumnTest& is_a_value) {
  if (names_users(columns_.front()) && std::ranges::count(wanted_, columns_.front()) == 0) return;
  const auto named = std::ranges::find_if(columns_, [&](const std::string& column) {
    return names_users(column) && std::ranges::count(wanted_, column) == 0 &&
           !(is_a_value && is_a_value(column));
  });
  if (named == columns_.end()) return;
  const auto index = static_cast<std::size_t>(named - columns_.begin());
  for (CsvReader reader(text_, separator_); reader.next_row();) {
    const auto& cells = reader.cells();
    if (reader.line() > header_line_ && cells.size() > index && cells.front().find_first_of("*@") <= 1 &&
        stands_for_many(cell_text(cells.front())) && !cell_text(cells[index]).empty() &&
        !stands_for_many(cell_text(cells[index])))
      return;
  }
  users_ = index;
}

bool AccountTable::has_column(const std::string& name) const {
  return std::ranges::count(columns_, name) > (columns_[users_] == name ? 1 : 0);
}

// The key is empty for a row that names no user, as a directory has for a room or a contact.
template <typename Take>
void AccountTable::for_each_row(const Take& take) const {
  std::string unquoted;
  for (CsvReader reader(text_, separator_); reader.next_row();) {
    if (reader.line() <= header_line_) continue;
    const auto refuse = [&](const char* message) {
      throw Error({"bad-table", file_, reader.line(), message});
    };
    const auto& cells = reader.cells();
    if (reader.has_bad_quote()) refuse("a double quote has no partner, or text follows it");
    if (cells.size() > columns_.size())
      refuse("the row has more cells than the header; put a value that has the separator in double quotes");
    // Its owner would otherwise be taken for anyone.
    if (cells.size() == 1 && cells.front().find_first_of(",;\t") != std::string_view::npos)
      refuse("the row uses a different separator from the header");
    auto key = users_ < cells.size() ? cells[users_] : "";
    if (key.ends_with('"') || !is_ascii(key)) key = unquoted = cell_text(key);
    if (key.empty() && users_ == 0) refuse("the row has no user in its first cell");
    if (key.empty() && stands_for_many(cell_text(cells.front()))) key = unquoted = cell_text(cells.front());
    take(key, reader);
  }
}

AccountRow AccountTable::row_of(const CsvReader& reader) const {
  AccountRow row{reader.line()};
  for (std::size_t i = 0; i < reader.cells().size(); ++i) {
    auto value = cell_text(reader.cells()[i]);
    if (i != users_ && !value.empty() && !is_formula_error(value)) row.values[columns_[i]] = std::move(value);
  }
  return row;
}

std::vector<AccountRow> AccountTable::rows() const {
  std::vector<AccountRow> all;
  for_each_row([&](std::string_view /*key*/, const CsvReader& reader) { all.push_back(row_of(reader)); });
  return all;
}

bool AccountTable::disagree(const AccountRow& a, const AccountRow& b) const {
  const auto value = [](const AccountRow& row, const std::string& column) {
    return row.values.contains(column) ? row.values.at(column) : "";
  };
  return std::ranges::any_of(wanted_,
                             [&](const std::string& column) { return value(a, column) != value(b, column); });
}

std::optional<AccountRow> AccountTable::row_for(const std::string& user) const {
  const Matcher matcher(user);
  Match best = Match::None;
  std::vector<AccountRow> rows;
  const auto consider = [&](Match match, const CsvReader& reader) {
    if (match < best) rows.clear();
    best = std::min(best, match);
    if (match == best && match != Match::None) rows.push_back(row_of(reader));
  };
  std::vector<std::string> groups;
  for_each_row([&](std::string_view key, const CsvReader& reader) {
    const auto match = key.empty() ? Match::None : matcher.match_of(key);
    if (match == Match::Group) groups.emplace_back(key.substr(1));
    if (match != Match::Group) consider(match, reader);
  });
  const bool needs_group = !groups.empty() && best > Match::Group;
  if (const auto group = needs_group ? first_group_of(user, groups) : std::nullopt) {
    for_each_row([&](std::string_view key, const CsvReader& reader) {
      if (key.starts_with('@') && equal_ignoring_case(key.substr(1), *group)) consider(Match::Group, reader);
    });
  }
  for (const auto& row : rows) {
    if (disagree(row, rows.front()))
      throw Error({"bad-table", file_, row.line, conflict_with(rows.front().line)});
  }
  return rows.empty() ? std::nullopt : std::optional(rows.front());
}

void AccountTable::check_values(const CsvReader& reader, std::vector<Diagnostic>& problems) const {
  for (std::size_t i = 0; i < reader.cells().size(); ++i) {
    const auto value = cell_text(reader.cells()[i]);
    if (value.empty() || std::ranges::count(wanted_, columns_[i]) == 0) continue;
    const auto warn = [&](const char* code, std::string_view what) {
      problems.push_back(
          {code, file_, reader.line(), fmt::format("in the column \"{}\", {}", columns_[i], what)});
    };
    if (is_formula_error(value))
      warn("missing-value", "a spreadsheet's formula has failed, so this user's jobs stop");
    if (is_rounded_number(value))
      warn("rounded-number", "a spreadsheet seems to have rounded the value; format the column as text");
    if (is_formatted_number(value))
      warn("formatted-number",
           "a spreadsheet seems to have added a separator or a quote, which is sent too; format the column "
           "as text");
  }
}

void AccountTable::check_groups(const std::map<unsigned, std::string>& by_line,
                                std::vector<Diagnostic>& problems) const {
  for (const auto& [line, group] : by_line) {
    const auto name = system_name_of_group(group);
    if (!name) {
      problems.push_back({"unknown-group", file_, line, "this machine knows no such group"});
    } else if (by_line.size() > kMostGroupsAsked &&
               folded_name(bare_user_name(*name)) != folded_name(bare_user_name(group))) {
      problems.push_back(
          {"unknown-group", file_, line,
           fmt::format("in a table with this many groups, this one is found only as @{}", *name)});
    }
  }
}

std::vector<Diagnostic> AccountTable::check() const {
  std::vector<Diagnostic> problems;
  std::map<std::string, AccountRow> by_key;
  std::map<std::string, AccountRow> by_bare_name;
  std::map<unsigned, std::string> groups;
  for_each_row([&](std::string_view key, const CsvReader& reader) {
    const auto row = row_of(reader);
    const auto first_of = [&](auto& rows, std::string name) -> const AccountRow& {
      return rows.try_emplace(std::move(name), row).first->second;
    };
    if (key.empty())
      return problems.push_back({"no-user", file_, row.line, "the row names no user, and is ignored"});
    if (const auto& first = first_of(by_key, std::string(key)); disagree(first, row)) {
      problems.push_back({"bad-table", file_, row.line, conflict_with(first.line)});
    } else if (const auto bare = bare_user_name(key); bare != key && !stands_for_many(key)) {
      if (const auto& namesake = first_of(by_bare_name, folded_name(bare)); disagree(namesake, row))
        problems.push_back(
            {"same-name", file_, row.line,
             fmt::format("line {} has this name in another domain, so a job that names no domain stops",
                         namesake.line)});
    }
    if (key.starts_with('@')) groups[row.line] = key.substr(1);
    check_values(reader, problems);
  });
  check_groups(groups, problems);
  std::ranges::stable_sort(problems, {}, &Diagnostic::line);
  return problems;
}

}  // namespace winppd

#include "filter/accounts/account_table.hpp"

#include <fmt/core.h>

#include <tuple>

#include "attrs/base/strings.hpp"
#include "filter/accounts/groups.hpp"
#include "filter/accounts/private_file.hpp"

namespace winppd {
namespace {

// Best first.
enum class Match { Exact, ButForCase, Bare, BareButForCase, Group, Anyone, None };

Match match_of(std::string_view key, std::string_view user, std::string_view bare) {
  if (key == "*") return Match::Anyone;
  if (key.starts_with('@')) return Match::Group;
  if (key.size() == user.size() && equal_ignoring_case(key, user))
    return key == user ? Match::Exact : Match::ButForCase;
  if (key.size() == bare.size() && equal_ignoring_case(key, bare))
    return key == bare ? Match::Bare : Match::BareButForCase;
  return Match::None;
}

// What a spreadsheet makes of a long number: 1.23457E+11.
bool is_rounded_number(std::string_view value) {
  return contains(value, "E+") && is_digit(value.front()) &&
         value.find_first_not_of("0123456789.,E+") == std::string_view::npos;
}

std::string conflict_with(unsigned line) {
  return fmt::format("line {} has other values for the same user; keep one of the two", line);
}

}  // namespace

std::string bare_user_name(std::string_view user) {
  user.remove_prefix(user.rfind('\\') + 1);
  return std::string(user.substr(0, user.find('@', 1)));
}

AccountTable::AccountTable(std::string bytes, std::string file, const std::vector<std::string>& wanted)
    : text_(plain_text(std::move(bytes))), file_(std::move(file)) {
  if (contains(text_, {"\0", 1})) throw Error({"bad-table", file_, 0, "this is not text; save it as CSV"});
  find_header(wanted);
  if (columns_.empty())
    throw Error({"bad-table", file_, 1, "there is no header; start with a row such as user,code"});
  if (std::ranges::count(wanted, columns_.front()) > 0)
    throw Error({"bad-table", file_, header_line_, "the first column must be that of the users"});
  for (auto column = columns_.begin() + 1; column != columns_.end(); ++column) {
    if (!column->empty() && std::find(columns_.begin() + 1, column, *column) != column)
      throw Error({"bad-table", file_, header_line_, "two columns of the header have the same name"});
  }
}

void AccountTable::find_header(const std::vector<std::string>& wanted) {
  constexpr int kMostTitleRows = 20;
  std::optional<std::tuple<bool, unsigned, std::ptrdiff_t>> best;
  for (const char separator : {',', ';', '\t'}) {
    CsvReader reader(text_, separator);
    for (int row = 0; row <= kMostTitleRows && reader.next_row(); ++row) {
      std::vector<std::string> names;
      for (const auto cell : reader.cells()) names.push_back(lower_case(cell_text(cell)));
      const bool lacks_wanted =
          std::find_first_of(names.begin(), names.end(), wanted.begin(), wanted.end()) == names.end();
      const std::tuple rank{lacks_wanted, reader.line(), -std::ssize(names)};
      if (names.size() < 2 || reader.has_bad_quote() || (best && rank >= *best)) continue;
      best = rank;
      separator_ = separator;
      header_line_ = reader.line();
      columns_ = std::move(names);
    }
  }
}

bool AccountTable::has_column(const std::string& name) const {
  return std::find(columns_.begin() + 1, columns_.end(), name) != columns_.end();
}

template <typename Take>
void AccountTable::for_each_row(const Take& take) const {
  std::string unquoted;
  for (CsvReader reader(text_, separator_); reader.next_row();) {
    if (reader.line() <= header_line_) continue;
    const auto refuse = [&](const char* message) {
      throw Error({"bad-table", file_, reader.line(), message});
    };
    if (reader.has_bad_quote()) refuse("a double quote has no partner, or text follows it");
    if (reader.cells().size() > columns_.size())
      refuse("the row has more cells than the header; put a value that has the separator in double quotes");
    auto key = reader.cells().front();
    if (key.ends_with('"') || !is_ascii(key)) key = unquoted = cell_text(key);
    if (key.empty()) refuse("the row has no user in its first cell");
    // Its owner would otherwise be taken for anyone.
    if (reader.cells().size() == 1 && key.find_first_of(",;\t") != std::string_view::npos)
      refuse("the row has another separator than the header");
    take(key, reader);
  }
}

AccountRow AccountTable::row_of(const CsvReader& reader) const {
  AccountRow row{reader.line()};
  for (std::size_t i = 1; i < reader.cells().size(); ++i) {
    if (auto value = cell_text(reader.cells()[i]); !value.empty()) row.values[columns_[i]] = std::move(value);
  }
  return row;
}

std::optional<AccountRow> AccountTable::row_for(const std::string& user) const {
  struct Candidate {
    Match match;
    std::string key;
    AccountRow row;
  };
  const auto bare = bare_user_name(user);
  std::vector<Candidate> candidates;
  for_each_row([&](std::string_view key, const CsvReader& reader) {
    if (const auto match = match_of(key, user, bare); match != Match::None)
      candidates.push_back({match, std::string(key), row_of(reader)});
  });
  std::ranges::stable_sort(candidates, {}, &Candidate::match);
  const auto chosen = std::ranges::find_if(candidates, [&](const Candidate& candidate) {
    return candidate.match != Match::Group || is_in_group(user, candidate.key.substr(1)) ||
           (bare != user && is_in_group(bare, candidate.key.substr(1)));
  });
  if (chosen == candidates.end()) return std::nullopt;
  for (const auto& [match, key, row] : candidates) {
    if (match == chosen->match && equal_ignoring_case(key, chosen->key) && row.values != chosen->row.values)
      throw Error({"bad-table", file_, row.line, conflict_with(chosen->row.line)});
  }
  return chosen->row;
}

std::vector<Diagnostic> AccountTable::check() const {
  std::vector<Diagnostic> problems;
  std::map<std::string, AccountRow> rows;
  for_each_row([&](std::string_view key, const CsvReader& reader) {
    const auto row = row_of(reader);
    const auto& first = rows.try_emplace(std::string(key), row).first->second;
    if (first.values != row.values)
      problems.push_back({"bad-table", file_, row.line, conflict_with(first.line)});
    if (key.starts_with('@') && !is_group(std::string(key.substr(1))))
      problems.push_back({"unknown-group", file_, row.line, "this machine knows no such group"});
    if (std::ranges::any_of(row.values, [](const auto& value) { return is_rounded_number(value.second); }))
      problems.push_back({"rounded-number", file_, row.line,
                          "a spreadsheet seems to have rounded a value; format its column as text"});
  });
  return problems;
}

}  // namespace winppd

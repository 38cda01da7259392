#include "parity/like/account_option.hpp"

#include <fmt/core.h>

#include "attrs/base/strings.hpp"
#include "filter/accounts/vendor_option.hpp"
#include "parity/jobs/privacy.hpp"

namespace winppd {
namespace {

std::vector<VendorOption> settable(const Model& ppd, std::string_view name) try {
  return VendorOption::named(ppd, name);
} catch (const std::runtime_error&) {
  return {};
}

void add(AccountOption& found, const VendorOption& option, const std::string& column) {
  found.features.push_back(option.keyword());
  found.lines.push_back(fmt::format("{}=${{{}}}", option.keyword(), column));
  found.columns.push_back(column);
}

// A switch whose code reads one option for each digit.
std::optional<AccountOption> digits_of(const Model& ppd, const Feature& feature) {
  const Option* on = feature.find("True");
  for (const auto& other : ppd.features()) {
    if (on == nullptr || !other.keyword.ends_with('1') || !contains(on->code.value, other.keyword)) continue;
    const auto name = other.keyword.substr(0, other.keyword.size() - 1);
    const auto digits = settable(ppd, name);
    if (digits.size() < 2) continue;
    AccountOption found{{std::string(feature.keyword)},
                        {fmt::format("{}=True", feature.keyword), fmt::format("{}=${{code}}", name)},
                        {"code"}};
    for (const auto& digit : digits) found.features.push_back(digit.keyword());
    return found;
  }
  return std::nullopt;
}

template <typename Test>
bool has_value(std::string_view lines, const Test& test) {
  return std::ranges::any_of(
      lines_of(lines), [&](std::string_view line) { return std::ranges::any_of(values_in(line), test); });
}

}  // namespace

std::optional<AccountOption> account_option_of(const Model& ppd) {
  for (const auto& feature : ppd.features()) {
    if (!meaning_of(feature.keyword).has(kAccountOption)) continue;
    const auto own = settable(ppd, feature.keyword);
    if (own.empty()) continue;
    if (!own.front().takes_any_code()) {
      if (auto found = digits_of(ppd, feature)) return found;
      continue;
    }
    AccountOption found;
    add(found, own.front(), "code");
    // A login goes with its password.
    if (const auto start = std::min(feature.keyword.find("UserID"), feature.keyword.find("Login"));
        start != std::string_view::npos) {
      for (const auto& password : settable(ppd, fmt::format("{}Password", feature.keyword.substr(0, start))))
        add(found, password, "password");
    }
    return found;
  }
  return std::nullopt;
}

bool has_account_code(std::string_view lines) {
  return has_value(lines, [](const LineValue& value) { return privacy_of(value) == Privacy::Account; });
}

bool sends_one_password_for_all(std::string_view lines) {
  // The PIN of a held job is no login's.
  const auto is_fixed_password = [](const LineValue& value) {
    return privacy_of(value) == Privacy::Secret && !contains(value.raw, "${") &&
           !meaning_of(value.key).has(kHolds);
  };
  const auto is_own_login = [](const LineValue& value) {
    return privacy_of(value) == Privacy::Login && contains(value.raw, "${user}");
  };
  const auto is_shared_login = [](const LineValue& value) {
    return privacy_of(value) == Privacy::Login && !contains(value.raw, "${");
  };
  return has_value(lines, is_fixed_password) && has_value(lines, is_own_login) &&
         !has_value(lines, is_shared_login);
}

}  // namespace winppd

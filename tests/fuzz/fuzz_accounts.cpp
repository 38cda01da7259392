// Any bytes as a template, as the table, and as a value.
#include "attrs/base/strings.hpp"
#include "filter/accounts/account_table.hpp"
#include "filter/accounts/job_values.hpp"
#include "tests/fuzz/target.hpp"

namespace {

using namespace winppd;

void try_template(const std::string& bytes) {
  const JobTemplate lines(bytes, "office.job");
  const auto plain = lines.fill([](const Placeholder& /*placeholder*/) { return "00"; });
  const auto hostile = lines.fill([&](const Placeholder& placeholder) {
    const auto text = spelled(made_to_fit("\"\n)>%" + bytes, placeholder.where), placeholder.where);
    require(text.has_value(), "a title always fits");
    return text.value_or("");
  });
  for (const auto& section : kTemplateSections) {
    const auto& text = hostile.*section.lines;
    require(std::ranges::count(text, '\n') == std::ranges::count(plain.*section.lines, '\n'),
            "a value adds no line");
    CodeScanner code;
    if (section.syntax == TemplateSection::Syntax::Code) code.take(text);
    require(code.is_complete() && !code.is_broken(), "code stays whole");
  }
}

void try_table(const std::string& bytes) {
  const AccountTable table(bytes, "accounts.csv", {"code"});
  const auto row = table.row_for("alice").value_or(AccountRow());
  require(std::ranges::none_of(row.values, [](const auto& value) { return value.second.empty(); }),
          "no value is empty");
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const auto attempt : {try_template, try_table}) {
    try {
      attempt(input_bytes(data, size));
    } catch (const Error& error) {
      require(std::string_view(error.what()).find('\n') == std::string_view::npos, "an error is one line");
    }
  }
  return 0;
}

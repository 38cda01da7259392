// Any bytes as a template, as the table, as a value, and as a job with markers.
#include "attrs/base/strings.hpp"
#include "filter/accounts/account_table.hpp"
#include "filter/accounts/job_values.hpp"
#include "tests/fuzz/target.hpp"
#include "tests/memory_job.hpp"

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
  for (const auto& option : lines.options())
    require(!contains(lines.fill(option, [](const Placeholder& /*placeholder*/) { return "00"; }), "\n"),
            "an option is one line");
  for (const auto& section : kTemplateSections) {
    const auto& text = hostile.*section.lines;
    require(std::ranges::count(text, '\n') == std::ranges::count(plain.*section.lines, '\n'),
            "a value adds no line");
    CodeScanner code;
    if (section.syntax == TemplateSection::Syntax::Code) code.take(text);
    require(code.is_complete() && !code.is_broken(), "code stays whole");
  }
}

void try_markers(const std::string& bytes) {
  const auto replaced = test::with_markers_replaced(bytes, {65536});
  require(replaced == test::with_markers_replaced(bytes, {1, bytes.size() % 13 + 1}),
          "the split into reads does not matter");
  require(contains(bytes, "90817263") || replaced == bytes, "a job with no marker stays as it is");
}

void try_table(const std::string& bytes) {
  const AccountTable table(bytes, "accounts.csv", {"code"});
  const auto row = table.row_for("alice").value_or(AccountRow());
  require(std::ranges::none_of(row.values, [](const auto& value) { return value.second.empty(); }),
          "no value is empty");
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const auto attempt : {try_template, try_markers, try_table}) {
    try {
      attempt(input_bytes(data, size));
    } catch (const Error& error) {
      require(std::string_view(error.what()).find('\n') == std::string_view::npos, "an error is one line");
    }
  }
  return 0;
}

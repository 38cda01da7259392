#include "cli/output/parity_report.hpp"
#include "cli/output/value_output.hpp"

namespace winppd::cli {
namespace {

void write_difference(JsonWriter& json, const Document& document, const Difference& difference) {
  json.key("subject").string(difference.subject);
  if (difference.entry == nullptr) {
    json.key("line").null();
  } else {
    json.key("line").number(difference.entry->line);
    if (difference.entry->file != 0) json.key("file").string(document.included_file(*difference.entry));
  }
  json.key("windows").string(difference.windows);
  json.key("cups").string(difference.cups);
}

}  // namespace

std::string parity_json(const PpdReport& report) {
  JsonWriter json;
  json.key("source").string(report.source);
  write_warnings(json, report.document.warnings);
  write_warnings(json, report.mistakes, "mistakes");
  if (report.new_warnings) write_warnings(json, *report.new_warnings, "new_warnings");
  json.key("findings").objects(report.findings, [&](const ReportedFinding& reported) {
    const Check& check = *reported.finding.check;
    const auto& differences = reported.finding.differences;
    json.key("code").string(check.code);
    json.key("impact").string(impact_name(check.impact));
    write_difference(json, report.document, differences.front());
    json.key("basis").string(basis_name(reported.basis()));
    json.key("message").string(check.effect);
    json.key("new").boolean(!reported.known);
    json.key("items").objects(differences, [&](const Difference& difference) {
      write_difference(json, report.document, difference);
    });
  });
  return json.finish();
}

}  // namespace winppd::cli

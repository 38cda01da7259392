#include "cli/output/fold.hpp"
#include "cli/output/terminal.hpp"
#include "cli/verb.hpp"
#include "filter/text/json_writer.hpp"
#include "package/printer_models.hpp"

namespace winppd::cli {
namespace {

struct ModelsVerb {
  std::string name;
  bool json = false, all = false;

  void declare(Flags& flags) {
    flags.add("PACKAGE", name, "", "A ZIP, CAB, 7z or self-extracting .exe, an INF, or a folder").required();
    flags.add("--all", all, "List every hardware ID and warning");
    flags.add_json(json);
  }
  [[nodiscard]] ExitStatus run() const;
};

std::string as_json(const Package& package, const PrinterModel& model) {
  JsonWriter json;
  json.key("source").string(package.name()).key("model").string(model.name).key("ppd");
  model.ppd ? void(json.string(package.members()[*model.ppd].path)) : json.null();
  json.key("postscript").boolean(model.is_postscript);
  json.key("hardware_ids").strings(model.hardware_ids);
  json.key("plug_ins").strings(model.plug_ins);
  return json.finish();
}

Table::Cell ppd_cell(const Package& package, const PrinterModel& model) {
  if (model.ppd) return {package.members()[*model.ppd].path};
  if (model.is_postscript) return {model.data_file + " (missing)", Style::Red};
  return {"not PostScript", Style::Dim};
}

std::string ids_text(const PrinterModel& model, Listing listing) {
  constexpr std::size_t kMostShown = 2;
  const auto& ids = model.hardware_ids;
  if (listing == Listing::All || ids.size() <= kMostShown) return join(ids, ", ");
  return fmt::format("{}, and {} more (--all lists them)", ids.front(), ids.size() - 1);
}

ExitStatus ModelsVerb::run() const {
  const auto package = std::make_shared<const Package>(name);
  std::vector<Diagnostic> warnings;
  const auto models = list_models(*package, warnings);
  std::ranges::move(model_warnings(*package, models), std::back_inserter(warnings));
  Table table;
  table.add({{"Model", Style::Bold}, {"PPD", Style::Bold}, {"Hardware IDs", Style::Bold}});
  for (const auto& model : models) {
    if (json) print(as_json(*package, model));
    table.add({{model.name}, ppd_cell(*package, model), {ids_text(model, listing_for(all)), Style::Dim}});
    if (model.is_postscript && !model.ppd) warnings.push_back(missing_ppd(model));
  }
  if (!json) print(table.text(0));
  if (std::ranges::none_of(models, &PrinterModel::is_postscript)) warnings.push_back(no_postscript(*package));
  print_note(warning_lines(folded(warnings, listing_for(all))));
  return kFine;
}

}  // namespace

Verb models() {
  return {"models", "List the printer models of a Windows driver package", "driver.zip", declare<ModelsVerb>};
}

}  // namespace winppd::cli

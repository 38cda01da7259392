// The printer models of a driver package, and the choice of one. Failures throw Error.
#pragma once

#include "package/package.hpp"
#include "winppd/reading.hpp"

namespace winppd {

struct PrinterModel {
  std::string name;
  std::vector<std::string> other_names;  ///< A PPD's nicknames.
  std::vector<std::string> hardware_ids;
  std::vector<std::string> plug_ins;
  bool is_postscript = false;
  std::optional<std::size_t> ppd;  ///< Its member, unless the package lacks it.
  std::string data_file;
  std::string stub;  ///< The data file that the INF names, where `ppd` takes its place.
  Diagnostic place;  ///< Its line in the INF.
};

/// As the INFs give them. Where those name no PostScript model, the PPDs' own names serve. Never empty. A
/// member that cannot be read, and is not needed, adds to `warnings`.
std::vector<PrinterModel> list_models(const Package& package, std::vector<Diagnostic>& warnings);

/// Lower case, for ASCII and Latin-1, with single spaces.
std::string plain_name(std::string_view name);

/// The PostScript model of this name, or with this in its name; for no name, all. Never empty.
std::vector<PrinterModel> postscript_models(const Package& package, std::vector<PrinterModel> models,
                                            const std::string& name);

/// Says to choose among them with --model.
Error ambiguity(const Package& package, const std::vector<PrinterModel>& models, const std::string& problem);
Diagnostic missing_ppd(const PrinterModel& model);
/// On their plug-ins and their stubs.
std::vector<Diagnostic> model_warnings(const Package& package, const std::vector<PrinterModel>& models);
Diagnostic no_postscript(const Package& package);

}  // namespace winppd

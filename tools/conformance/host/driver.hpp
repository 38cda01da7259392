// Windows' PostScript driver, behind the entry points that the spooler and GDI call.
#pragma once

#include <optional>

#include "plug_in.hpp"
#include "spooler.hpp"

namespace host {

enum class Sheet { Document, Printer };
enum class Outcome { Cancel, Apply };

class Driver {
 public:
  /// The driver's files are in the program's own folder. Throws std::runtime_error.
  Driver();

  /// Makes a fresh printer with this PPD of that folder. Answers whether the driver accepts it.
  bool install(const std::wstring& ppd);
  /// Goes back to the settings of the fresh printer.
  void reset();
  /// Opens a dialog, and keeps it open while `use` runs. Answers whether it opened.
  bool in_dialog(Sheet sheet, const std::function<Outcome(CoreUi& core, void* ui)>& use);
  /// The next job's settings, which an application may change.
  DEVMODEW& settings() { return *reinterpret_cast<DEVMODEW*>(devmode_.data()); }
  /// A job of blank pages.
  std::optional<std::string> print(int pages);
  /// What the driver leaves to the spooler: an ATTRIBUTE_INFO_2.
  std::optional<std::string> job_attributes();

 private:
  std::string document_properties(DWORD mode);

  HMODULE ui_module_, render_module_;
  std::vector<Form> built_in_forms_ = built_in_forms();
  PrinterData fresh_data_;
  std::string devmode_;
};

}  // namespace host

// The few calls that the driver makes to the spooler and to GDI, answered from memory for one printer.
#pragma once

#include <windows.h>
#include <winspool.h>

#include <map>
#include <string>
#include <vector>

namespace host {

struct Form {
  std::wstring name;
  FORM_INFO_1W info;
};

/// Each value has its registry type.
using PrinterData = std::map<std::wstring, std::pair<DWORD, std::string>>;

struct Printer {
  std::wstring name, folder, ppd;
  std::wstring dependent_files;  ///< A MULTI_SZ.
  PrinterData data;
  std::vector<Form> forms;
  std::string devmode;  ///< Its default settings.
  std::string output;   ///< What the driver has written of a job.
};

/// The driver's calls carry no pointer of ours, so there is one printer.
Printer& printer();

/// Stands for the printer, and for every other object that the driver only passes back.
inline HANDLE any_handle() { return &printer(); }

/// Wine's.
std::vector<Form> built_in_forms();

/// Points the module's imports of these calls at our own.
void serve_imports(HMODULE module);

}  // namespace host

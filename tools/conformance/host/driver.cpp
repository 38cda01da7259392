#include "driver.hpp"

#include <compstui.h>
#include <winddiui.h>

#include <array>
#include <span>
#include <stdexcept>

namespace host {
namespace {

// MinGW's winddiui.h lacks DOCUMENTPROPERTYHEADER and DEVICEPROPERTYHEADER, and its winddi.h does not
// compile.
struct DocumentHeader {
  WORD size, reserved;
  HANDLE printer;
  LPWSTR name;
  void *in, *out;
  DWORD out_size, mode;
};

struct DeviceHeader {
  WORD size, flags;
  HANDLE printer;
  LPWSTR name;
};

// SURFOBJ
struct Surface {
  void *own, *handle, *device;
  std::array<void*, 7> rest;
};

// The INDEX_Drv numbers.
enum class Ddi : ULONG {
  EnablePdev,
  CompletePdev,
  DisablePdev,
  EnableSurface,
  DisableSurface,
  SendPage = 32,
  StartPage,
  EndDoc,
  StartDoc
};

template <typename Function>
Function* exported(HMODULE module, const char* name) {
  return reinterpret_cast<Function*>(reinterpret_cast<void*>(GetProcAddress(module, name)));
}

using SheetFunction = LONG(PROPSHEETUI_INFO*, const void*);

template <typename Result, typename... Arguments>
Result call(HMODULE module, Ddi index, Arguments... arguments) {
  struct Function {
    Ddi index;
    void* address;
  };
  // DRVENABLEDATA
  static struct {
    ULONG version, count;
    Function* functions;
  } table;
  constexpr ULONG kVersionOfWindowsXp = 0x30101;
  if (table.count == 0)
    exported<BOOL(ULONG, ULONG, void*)>(module, "DrvEnableDriver")(kVersionOfWindowsXp, sizeof table, &table);
  for (const auto& function : std::span(table.functions, table.count)) {
    if (function.index == index)
      return reinterpret_cast<Result (*)(Arguments...)>(function.address)(arguments...);
  }
  throw std::runtime_error("pscript5.dll lacks an entry point");
}

LONG_PTR CALLBACK add_sheet(HANDLE parent, UINT function, LPARAM sheet, LPARAM parameter);

PROPSHEETUI_INFO new_sheet(LPARAM parameter) {
  return {.cbSize = sizeof(PROPSHEETUI_INFO),
          .Version = PROPSHEETUI_INFO_VERSION,
          .Flags = PSUIINFO_UNICODE,
          .Reason = PROPSHEETUI_REASON_INIT,
          .hComPropSheet = any_handle(),
          .pfnComPropSheet = add_sheet,
          .lParamInit = parameter};
}

// Stands in for compstui.dll: it starts each sheet that the driver adds, and shows none.
LONG_PTR CALLBACK add_sheet(HANDLE /*parent*/, UINT function, LPARAM sheet, LPARAM parameter) {
  if (function == CPSFUNC_ADD_PFNPROPSHEETUIW) {
    auto info = new_sheet(parameter);
    reinterpret_cast<PFNPROPSHEETUI>(sheet)(&info, parameter);  // NOLINT(*-int-to-ptr)
  }
  return 1;
}

}  // namespace

Driver::Driver() {
  std::array<wchar_t, MAX_PATH> path{};
  GetModuleFileNameW(nullptr, path.data(), path.size());
  const std::wstring program = path.data();
  Printer& own = printer();
  own.folder = program.substr(0, program.rfind(L'\\') + 1);
  for (const auto* file : {L"pscript.ntf", L"host.ini", L"host.exe"})
    own.dependent_files += own.folder + file + L'\0';
  ui_module_ = LoadLibraryW((own.folder + L"ps5ui.dll").c_str());
  render_module_ = LoadLibraryW((own.folder + L"pscript5.dll").c_str());
  if (ui_module_ == nullptr || render_module_ == nullptr)
    throw std::runtime_error("cannot load ps5ui.dll and pscript5.dll; are they for x64?");
  if (built_in_forms_.empty()) throw std::runtime_error("Wine lists no forms");
  serve_imports(ui_module_);
  serve_imports(render_module_);
}

// As DocumentProperties() does it. Empty on failure.
std::string Driver::document_properties(DWORD mode) {
  auto* sheets = exported<SheetFunction>(ui_module_, "DrvDocumentPropertySheets");
  DocumentHeader header{.size = sizeof header, .printer = any_handle(), .name = printer().name.data()};
  sheets(nullptr, &header);
  std::string out(header.out_size, '\0');
  header.in = (mode & DM_IN_BUFFER) != 0 ? devmode_.data() : nullptr;
  header.out = out.data();
  header.mode = mode;
  return !out.empty() && sheets(nullptr, &header) > 0 ? out : "";
}

bool Driver::install(const std::wstring& ppd) {
  Printer& own = printer();
  own.name = L"Printer " + ppd;
  own.ppd = own.folder + ppd;
  // PRINTPROCESSOR_CAPS_2, as the WDK's sample print processor answers it: EMF spooling is on.
  constexpr std::array<DWORD, 9> kCaps{2, 0x812b, 3, 0xffffffff, 15, 1, 1, 3, 1};
  own.data = {
      {L"PrintProcCaps_EMF", {REG_BINARY, {reinterpret_cast<const char*>(kCaps.data()), sizeof kCaps}}}};
  own.devmode.clear();
  own.forms = built_in_forms_;
  if (exported<BOOL(LPWSTR, int, DWORD, LPARAM)>(ui_module_, "DrvPrinterEvent")(
          own.name.data(), PRINTER_EVENT_INITIALIZE, PRINTER_EVENT_FLAG_NO_UI, 0) != FALSE)
    own.devmode = document_properties(DM_OUT_BUFFER);
  fresh_data_ = own.data;
  reset();
  return !devmode_.empty();
}

void Driver::reset() {
  devmode_ = printer().devmode;
  printer().data = fresh_data_;
}

bool Driver::in_dialog(Sheet sheet, const std::function<Outcome(CoreUi&, void*)>& use) {
  std::optional<Outcome> outcome;
  dialog_handler() = [&](CoreUi& core, void* ui) { outcome = use(core, ui); };
  std::string changed = devmode_;
  DeviceHeader device{.size = sizeof device, .printer = any_handle(), .name = printer().name.data()};
  DocumentHeader document{.size = sizeof document,
                          .printer = any_handle(),
                          .name = printer().name.data(),
                          .in = devmode_.data(),
                          .out = changed.data(),
                          .out_size = static_cast<DWORD>(changed.size()),
                          .mode = DM_IN_BUFFER | DM_IN_PROMPT | DM_OUT_BUFFER};
  const void* header = sheet == Sheet::Printer ? static_cast<void*>(&device) : &document;
  auto* sheets = exported<SheetFunction>(
      ui_module_, sheet == Sheet::Printer ? "DrvDevicePropertySheets" : "DrvDocumentPropertySheets");
  auto info = new_sheet(reinterpret_cast<LPARAM>(header));
  sheets(&info, header);
  if (outcome == Outcome::Apply) {
    // Microsoft: a plug-in that replaces the standard pages reports OK, and the driver then saves.
    const SETRESULT_INFO result{.cbSize = sizeof result, .hSetResult = any_handle(), .Result = CPSUI_OK};
    info.Reason = PROPSHEETUI_REASON_SET_RESULT;
    sheets(&info, &result);
    devmode_ = changed;
  }
  info.Reason = PROPSHEETUI_REASON_DESTROY;
  sheets(&info, nullptr);
  dialog_handler() = nullptr;
  return outcome.has_value();
}

std::optional<std::string> Driver::print(int pages) {
  // The sizes of GDIINFO and DEVINFO, and the number of standard patterns.
  constexpr ULONG kGdiInfoSize = 320;
  constexpr ULONG kDeviceInfoSize = 312;
  constexpr ULONG kPatterns = 6;
  std::array<void*, kPatterns> patterns{};
  std::vector<char> gdi_info(kGdiInfoSize);
  std::vector<char> device_info(kDeviceInfoSize);
  auto merged = document_properties(DM_IN_BUFFER | DM_OUT_BUFFER);
  printer().output.clear();
  HMODULE gdi = render_module_;
  Surface surface{.device =
                      call<void*>(gdi, Ddi::EnablePdev, merged.data(), L"FILE:", kPatterns, patterns.data(),
                                  kGdiInfoSize, gdi_info.data(), kDeviceInfoSize, device_info.data(),
                                  any_handle(), printer().name.c_str(), any_handle())};
  if (surface.device == nullptr) return std::nullopt;
  call<void>(gdi, Ddi::CompletePdev, surface.device, any_handle());
  surface.own = surface.handle = call<void*>(gdi, Ddi::EnableSurface, surface.device);
  const auto succeeds = [&](Ddi step, auto... arguments) {
    return call<BOOL>(gdi, step, &surface, arguments...) != FALSE;
  };
  bool fine = succeeds(Ddi::StartDoc, L"title", 1);
  for (int page = 0; fine && page < pages; ++page) fine = succeeds(Ddi::StartPage) && succeeds(Ddi::SendPage);
  fine = fine && succeeds(Ddi::EndDoc, 0);
  call<void>(gdi, Ddi::DisableSurface, surface.device);
  call<void>(gdi, Ddi::DisablePdev, surface.device);
  return fine ? std::optional(printer().output) : std::nullopt;
}

std::optional<std::string> Driver::job_attributes() {
  auto merged = document_properties(DM_IN_BUFFER | DM_OUT_BUFFER);
  std::string info(7 * sizeof(DWORD), '\0');
  auto* query = exported<BOOL(HANDLE, void*, DWORD, void*)>(ui_module_, "DrvQueryJobAttributes");
  return query(any_handle(), merged.data(), 2, info.data()) != FALSE ? std::optional(info) : std::nullopt;
}

}  // namespace host

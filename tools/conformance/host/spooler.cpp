#include "spooler.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

#include "packer.hpp"

namespace host {
namespace {

BOOL WINAPI get_driver(HANDLE /*printer*/, LPWSTR /*environment*/, DWORD level, BYTE* out, DWORD size,
                       DWORD* needed) {
  using Info = DRIVER_INFO_8W;
  const Printer& own = printer();
  Packer packer(sizeof(Info));
  if (level == 1) {
    packer.text(0, own.name);
    return packer.give(out, size, needed);
  }
  packer.head<Info>().cVersion = 3;
  packer.text(offsetof(Info, pName), own.name);
  packer.text(offsetof(Info, pEnvironment), L"Windows x64");
  packer.text(offsetof(Info, pDriverPath), own.folder + L"pscript5.dll");
  packer.text(offsetof(Info, pDataFile), own.ppd);
  packer.text(offsetof(Info, pConfigFile), own.folder + L"ps5ui.dll");
  if (level != 5) {
    packer.text(offsetof(Info, pHelpFile), own.folder + L"pscript.hlp");
    packer.text(offsetof(Info, pDependentFiles), own.dependent_files);
  }
  return packer.give(out, size, needed);
}

BOOL WINAPI get_printer(HANDLE /*printer*/, DWORD level, BYTE* out, DWORD size, DWORD* needed) {
  using Info = PRINTER_INFO_2W;
  const Printer& own = printer();
  Packer packer(sizeof(Info));
  if (level == 2) {
    packer.text(offsetof(Info, pPrinterName), own.name);
    packer.text(offsetof(Info, pPortName), L"FILE:");
    packer.text(offsetof(Info, pDriverName), own.name);
    packer.text(offsetof(Info, pPrintProcessor), L"winprint");
    packer.text(offsetof(Info, pDatatype), L"RAW");
    if (!own.devmode.empty()) packer.blob(offsetof(Info, pDevMode), own.devmode);
    packer.head<Info>().Attributes = PRINTER_ATTRIBUTE_LOCAL;
  } else if (level == 1) {
    packer.text(offsetof(PRINTER_INFO_1W, pName), own.name);
  } else if (level == 4 || level == 5) {
    packer.text(0, own.name);
    packer.head<PRINTER_INFO_4W>().Attributes = PRINTER_ATTRIBUTE_LOCAL;
  } else if (level != 8 && level != 9) {
    return fail(ERROR_INVALID_LEVEL);
  }
  return packer.give(out, size, needed);
}

DWORD WINAPI get_data(HANDLE /*printer*/, LPCWSTR name, DWORD* type, BYTE* out, DWORD size, DWORD* needed) {
  const auto found = printer().data.find(name);
  if (found == printer().data.end()) return ERROR_FILE_NOT_FOUND;
  const auto& [kind, bytes] = found->second;
  if (type != nullptr) *type = kind;
  *needed = static_cast<DWORD>(bytes.size());
  if (size < bytes.size()) return ERROR_MORE_DATA;
  std::copy(bytes.begin(), bytes.end(), out);
  return ERROR_SUCCESS;
}

DWORD WINAPI set_data(HANDLE /*printer*/, LPCWSTR name, DWORD type, const char* bytes, DWORD size) {
  printer().data[name] = {type, {bytes, size}};
  return ERROR_SUCCESS;
}

DWORD WINAPI delete_data(HANDLE /*printer*/, LPCWSTR name) {
  return printer().data.erase(name) > 0 ? ERROR_SUCCESS : ERROR_FILE_NOT_FOUND;
}

BOOL give_forms(const std::vector<Form>& forms, DWORD level, BYTE* out, DWORD size, DWORD* needed) {
  if (level != 1) return fail(ERROR_INVALID_LEVEL);
  Packer packer(forms.size() * sizeof(FORM_INFO_1W));
  for (std::size_t i = 0; i < forms.size(); ++i) {
    packer.head<FORM_INFO_1W>(i) = forms[i].info;
    packer.text(i * sizeof(FORM_INFO_1W) + offsetof(FORM_INFO_1W, pName), forms[i].name);
  }
  return packer.give(out, size, needed);
}

const Form* find_form(LPCWSTR name) {
  for (const auto& form : printer().forms) {
    if (_wcsicmp(form.name.c_str(), name) == 0) return &form;
  }
  return nullptr;
}

BOOL WINAPI enum_forms(HANDLE /*printer*/, DWORD level, BYTE* out, DWORD size, DWORD* needed, DWORD* count) {
  *count = static_cast<DWORD>(printer().forms.size());
  return give_forms(printer().forms, level, out, size, needed);
}

BOOL WINAPI get_form(HANDLE /*printer*/, LPCWSTR name, DWORD level, BYTE* out, DWORD size, DWORD* needed) {
  const Form* form = find_form(name);
  return form != nullptr ? give_forms({*form}, level, out, size, needed) : fail(ERROR_INVALID_FORM_NAME);
}

BOOL WINAPI add_form(HANDLE /*printer*/, DWORD /*level*/, const FORM_INFO_1W* added) {
  if (find_form(added->pName) != nullptr) return fail(ERROR_FILE_EXISTS);
  printer().forms.push_back({added->pName, *added});
  return TRUE;
}

BOOL WINAPI write_printer(HANDLE /*printer*/, const char* bytes, DWORD size, DWORD* written) {
  printer().output.append(bytes, size);
  *written = size;
  return TRUE;
}

BOOL WINAPI get_job(HANDLE /*printer*/, DWORD /*job*/, DWORD level, BYTE* out, DWORD size, DWORD* needed) {
  if (level > 2) return fail(ERROR_INVALID_LEVEL);
  Packer packer(sizeof(JOB_INFO_2W));
  packer.text(offsetof(JOB_INFO_1W, pPrinterName), printer().name);
  packer.text(offsetof(JOB_INFO_1W, pUserName), L"user");
  packer.text(offsetof(JOB_INFO_1W, pDocument), L"title");
  return packer.give(out, size, needed);
}

BOOL WINAPI get_driver_folder(LPCWSTR /*server*/, LPCWSTR /*environment*/, DWORD /*level*/, BYTE* out,
                              DWORD size, DWORD* needed) {
  const std::wstring& own = printer().folder;
  const auto folder = own.substr(0, own.size() - std::wstring_view(L"\\3\\").size());
  *needed = static_cast<DWORD>((folder.size() + 1) * sizeof(wchar_t));
  if (size < *needed) return fail(ERROR_INSUFFICIENT_BUFFER);
  std::memcpy(out, folder.c_str(), *needed);
  return TRUE;
}

BOOL WINAPI open_printer(LPCWSTR /*name*/, HANDLE* handle, void* /*defaults*/) {
  *handle = any_handle();
  return TRUE;
}

// On x64 the caller clears the stack, so these can stand for calls with any arguments.
INT_PTR WINAPI succeed() { return 1; }
INT_PTR WINAPI decline() { return 0; }
void* WINAPI same_handle(void* handle) { return handle; }

HMODULE WINAPI load_module(LPCWSTR name) { return LoadLibraryExW(name, nullptr, LOAD_LIBRARY_AS_DATAFILE); }

// Both are numbers in a pointer's clothing.
void* WINAPI find_resource(HMODULE module, int name, int type, ULONG* size) {
  HRSRC found =
      FindResourceW(module, MAKEINTRESOURCEW(name), MAKEINTRESOURCEW(type));  // NOLINT(*-int-to-ptr)
  if (found == nullptr) return nullptr;
  *size = SizeofResource(module, found);
  return LockResource(LoadResource(module, found));
}

// A fixed date makes two runs give the same bytes.
void WINAPI local_time(USHORT* fields) {
  constexpr std::array<USHORT, 8> kFixed{2000, 1, 1, 0, 0, 0, 0, 6};
  std::copy(kFixed.begin(), kFixed.end(), fields);
}

void WINAPI code_pages(USHORT* oem, USHORT* ansi) {
  *oem = static_cast<USHORT>(GetOEMCP());
  *ansi = static_cast<USHORT>(GetACP());
}

void WINAPI narrow(char* out, int size, int* written, LPCWSTR text, int bytes) {
  const int count = WideCharToMultiByte(CP_ACP, 0, text, bytes / 2, out, size, nullptr, nullptr);
  if (written != nullptr) *written = count;
}

void* own_call(const std::string& name) {
  const auto address = [](auto function) { return reinterpret_cast<void*>(function); };
  static const std::map<std::string, void*> kCalls{
      {"AddFormW", address(add_form)},
      {"ClosePrinter", address(succeed)},
      {"CreateDCW", address(decline)},
      {"CreateICW", address(decline)},
      {"DeleteFormW", address(succeed)},
      {"DeletePrinterDataW", address(delete_data)},
      {"EngAssociateSurface", address(succeed)},
      {"EngCreateDeviceSurface", address(same_handle)},
      {"EngCreatePalette", address(succeed)},
      {"EngDeletePalette", address(succeed)},
      {"EngDeleteSurface", address(succeed)},
      {"EngFindResource", address(find_resource)},
      {"EngFreeModule", address(succeed)},
      {"EngGetCurrentCodePage", address(code_pages)},
      {"EngLoadModule", address(load_module)},
      {"EngQueryLocalTime", address(local_time)},
      {"EngUnicodeToMultiByteN", address(narrow)},
      {"EnumFormsW", address(enum_forms)},
      {"GetFormW", address(get_form)},
      {"GetJobW", address(get_job)},
      {"GetPrinterDataW", address(get_data)},
      {"GetPrinterDriverDirectoryW", address(get_driver_folder)},
      {"GetPrinterDriverW", address(get_driver)},
      {"GetPrinterW", address(get_printer)},
      {"OpenPrinterW", address(open_printer)},
      {"SetPrinterDataW", address(set_data)},
      {"SetPrinterW", address(succeed)},
      {"WritePrinter", address(write_printer)},
  };
  const auto found = kCalls.find(name);
  return found == kCalls.end() ? nullptr : found->second;
}

}  // namespace

Printer& printer() {
  static Printer own;
  return own;
}

std::vector<Form> built_in_forms() {
  HANDLE server = nullptr;
  if (OpenPrinterW(nullptr, &server, nullptr) == FALSE) return {};
  std::vector<BYTE> bytes(1U << 16U);
  DWORD needed = 0;
  DWORD count = 0;
  EnumFormsW(server, 1, bytes.data(), static_cast<DWORD>(bytes.size()), &needed, &count);
  ClosePrinter(server);
  std::vector<Form> forms;
  for (const auto* form = reinterpret_cast<FORM_INFO_1W*>(bytes.data()); forms.size() < count; ++form)
    forms.push_back({form->pName, *form});
  return forms;
}

void serve_imports(HMODULE module) {
  auto* base = reinterpret_cast<BYTE*>(module);
  const auto* headers =
      reinterpret_cast<IMAGE_NT_HEADERS*>(base + reinterpret_cast<IMAGE_DOS_HEADER*>(base)->e_lfanew);
  const auto imports = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress;
  for (auto* from = reinterpret_cast<IMAGE_IMPORT_DESCRIPTOR*>(base + imports); from->Name != 0; ++from) {
    auto* slot = reinterpret_cast<void**>(base + from->FirstThunk);
    for (auto* name = reinterpret_cast<ULONGLONG*>(base + from->OriginalFirstThunk); *name != 0;
         ++name, ++slot) {
      if (IMAGE_SNAP_BY_ORDINAL(*name)) continue;
      void* call = own_call(reinterpret_cast<char*>(base + *name + offsetof(IMAGE_IMPORT_BY_NAME, Name)));
      DWORD old = 0;
      if (call != nullptr && VirtualProtect(slot, sizeof *slot, PAGE_EXECUTE_READWRITE, &old) != FALSE)
        *slot = call;
    }
  }
}

}  // namespace host

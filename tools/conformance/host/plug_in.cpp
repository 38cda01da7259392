#include "plug_in.hpp"

#include <compstui.h>

namespace host {
namespace {

constexpr GUID kOemUi{0xc6a7a9d0, 0x774c, 0x11d1, {0x94, 0x7f, 0, 0xa0, 0xc9, 0x06, 0x40, 0xb8}};
constexpr GUID kOemUi2{0x292515f9, 0xb54b, 0x489b, {0x92, 0x75, 0xba, 0xb5, 0x68, 0x21, 0x39, 0x5e}};
constexpr GUID kCoreUi2{0x085ccfca, 0x3adf, 0x4c9e, {0xb4, 0x91, 0xd8, 0x51, 0xa6, 0xed, 0xc9, 0x97}};

// IPrintOemUI2, with its methods in order. It lives as long as the program, so it counts no references.
class PlugIn : public IUnknown {
 public:
  HRESULT QueryInterface(REFIID id, void** out) override {
    *out = id == IID_IUnknown || id == kOemUi || id == kOemUi2 ? this : nullptr;
    return *out != nullptr ? S_OK : E_NOINTERFACE;
  }
  ULONG AddRef() override { return 2; }
  ULONG Release() override { return 1; }

  virtual HRESULT get_info(DWORD mode, DWORD* out, DWORD size, DWORD* needed) {
    constexpr DWORD kSignature = 1;
    constexpr DWORD kVersion = 3;
    *needed = sizeof *out;
    if (out == nullptr || size < sizeof *out) return E_FAIL;
    if (mode != kSignature && mode != kVersion) return E_NOTIMPL;
    *out = mode == kSignature ? 0x57505044 : 1;
    return S_OK;
  }
  virtual HRESULT dev_mode() { return E_NOTIMPL; }
  virtual HRESULT publish_driver_interface(IUnknown* driver) {
    return driver->QueryInterface(kCoreUi2, reinterpret_cast<void**>(&core_));
  }
  virtual HRESULT common_ui_prop() { return E_NOTIMPL; }
  virtual HRESULT document_property_sheets(PROPSHEETUI_INFO* info, LPARAM /*data*/) { return hold(info); }
  virtual HRESULT device_property_sheets(PROPSHEETUI_INFO* info, LPARAM /*data*/) { return hold(info); }
  virtual HRESULT dev_query_print_ex() { return E_NOTIMPL; }
  virtual HRESULT device_capabilities() { return E_NOTIMPL; }
  virtual HRESULT upgrade_printer() { return E_NOTIMPL; }
  virtual HRESULT printer_event() { return E_NOTIMPL; }
  virtual HRESULT driver_event() { return E_NOTIMPL; }
  virtual HRESULT query_color_profile() { return E_NOTIMPL; }
  virtual HRESULT font_installer_dlg_proc() { return E_NOTIMPL; }
  virtual HRESULT update_external_fonts() { return E_NOTIMPL; }
  virtual HRESULT query_job_attributes() { return E_NOTIMPL; }
  virtual HRESULT hide_standard_ui() { return S_OK; }
  virtual HRESULT document_event() { return E_NOTIMPL; }

 private:
  // The start of OEMUIPSPARAM.
  struct SheetParameters {
    DWORD size;
    void* ui;
  };

  HRESULT hold(const PROPSHEETUI_INFO* info) {
    if (info != nullptr && info->Reason == PROPSHEETUI_REASON_INIT && core_ != nullptr)
      dialog_handler()(*core_, reinterpret_cast<SheetParameters*>(info->lParamInit)->ui);  // NOLINT(*-to-ptr)
    return S_OK;
  }

  CoreUi* core_ = nullptr;
};

class Factory : public IClassFactory {
 public:
  HRESULT QueryInterface(REFIID /*id*/, void** out) override {
    *out = this;
    return S_OK;
  }
  ULONG AddRef() override { return 2; }
  ULONG Release() override { return 1; }
  HRESULT CreateInstance(IUnknown* /*outer*/, REFIID id, void** out) override {
    return plug_in_.QueryInterface(id, out);
  }
  HRESULT LockServer(BOOL /*lock*/) override { return S_OK; }

 private:
  PlugIn plug_in_;
};

}  // namespace

DialogHandler& dialog_handler() {
  static DialogHandler handler;
  return handler;
}

}  // namespace host

// NOLINTBEGIN(readability-*): COM fixes these two names.
// NOLINTNEXTLINE(clang-diagnostic-dll-attribute-on-redeclaration): objbase.h declares it without.
extern "C" __declspec(dllexport) HRESULT DllGetClassObject(REFCLSID, REFIID, void** out) {
  static host::Factory factory;
  *out = &factory;
  return S_OK;
}

// NOLINTNEXTLINE(clang-diagnostic-dll-attribute-on-redeclaration): objbase.h declares it without.
extern "C" __declspec(dllexport) HRESULT DllCanUnloadNow() { return S_FALSE; }
// NOLINTEND(readability-*)

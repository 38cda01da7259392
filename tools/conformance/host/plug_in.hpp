// The host is also the driver's UI plug-in, which is how it gets IPrintCoreUI2.
#pragma once

#include <windows.h>

#include <functional>

namespace host {

/// IPrintCoreUI2. Only the order of its methods matters. `ui` is the open dialog's OEMUIOBJ.
struct CoreUi : IUnknown {
  virtual HRESULT get_driver_setting() = 0;
  virtual HRESULT upgrade_registry_setting() = 0;
  virtual HRESULT update_ui_setting() = 0;
  virtual HRESULT get_options(void* ui, DWORD flags, PCSTR features, DWORD features_size, PSTR out,
                              DWORD size, DWORD* needed) = 0;
  virtual HRESULT set_options(void* ui, DWORD flags, PCSTR pairs, DWORD pairs_size, DWORD* result) = 0;
  virtual HRESULT enum_constrained_options(void* ui, DWORD flags, PCSTR feature, PSTR out, DWORD size,
                                           DWORD* needed) = 0;
  virtual HRESULT why_constrained(void* ui, DWORD flags, PCSTR feature, PCSTR option, PSTR out, DWORD size,
                                  DWORD* needed) = 0;
  virtual HRESULT get_global_attribute(void* ui, DWORD flags, PCSTR name, DWORD* type, PSTR out, DWORD size,
                                       DWORD* needed) = 0;
  virtual HRESULT get_feature_attribute(void* ui, DWORD flags, PCSTR feature, PCSTR name, DWORD* type,
                                        PSTR out, DWORD size, DWORD* needed) = 0;
  virtual HRESULT get_option_attribute(void* ui, DWORD flags, PCSTR feature, PCSTR option, PCSTR name,
                                       DWORD* type, PSTR out, DWORD size, DWORD* needed) = 0;
  virtual HRESULT enum_features(void* ui, DWORD flags, PSTR out, DWORD size, DWORD* needed) = 0;
  virtual HRESULT enum_options(void* ui, DWORD flags, PCSTR feature, PSTR out, DWORD size, DWORD* needed) = 0;
};

using DialogHandler = std::function<void(CoreUi& core, void* ui)>;

/// What the plug-in does when the driver asks for its pages. The dialog is open until that returns.
DialogHandler& dialog_handler();

}  // namespace host

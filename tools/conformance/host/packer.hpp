// Lays out a spooler structure in the caller's buffer, and then the strings that it points to.
#pragma once

#include <windows.h>

#include <cstring>
#include <string>
#include <vector>

namespace host {

inline BOOL fail(DWORD error) {
  SetLastError(error);
  return FALSE;
}

class Packer {
 public:
  explicit Packer(std::size_t head_size) : bytes_(head_size, '\0') {}

  template <typename Info>
  Info& head(std::size_t index = 0) {
    return reinterpret_cast<Info*>(bytes_.data())[index];
  }

  /// `field` is the offset of the pointer.
  void blob(std::size_t field, const std::string& value) {
    bytes_.resize((bytes_.size() + 7) & ~std::size_t{7});
    links_.emplace_back(field, bytes_.size());
    bytes_ += value;
  }

  void text(std::size_t field, const std::wstring& value) {
    blob(field, {reinterpret_cast<const char*>(value.c_str()), (value.size() + 1) * sizeof(wchar_t)});
  }

  BOOL give(BYTE* out, DWORD size, DWORD* needed) const {
    *needed = static_cast<DWORD>(bytes_.size());
    if (size < bytes_.size()) return fail(ERROR_INSUFFICIENT_BUFFER);
    std::memcpy(out, bytes_.data(), bytes_.size());
    for (const auto& [field, at] : links_) *reinterpret_cast<BYTE**>(out + field) = out + at;
    return TRUE;
  }

 private:
  std::string bytes_;
  std::vector<std::pair<std::size_t, std::size_t>> links_;
};

}  // namespace host

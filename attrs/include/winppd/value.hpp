// An attribute's value, in the types that Windows uses.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "winppd/export.h"

namespace winppd {

/// Microsoft's EATTRIBUTE_DATATYPE, with the same codes.
enum class Type : std::uint32_t {
  Unknown,
  Bool,
  Int,
  Long,
  Dword,
  Ascii,
  Unicode,
  Binary,
  Size,
  Rect,
  CustomSizeParams
};

enum class Origin {
  Ppd,      ///< An entry of the PPD.
  Default,  ///< Windows' own fallback.
  Assumed,  ///< A fallback of winppd's, for an entry that cannot be read.
};

struct Unicode {
  std::string utf8;
  bool operator==(const Unicode&) const = default;
};

struct Binary {
  std::string bytes;
  bool operator==(const Binary&) const = default;
};

/// In microns.
struct Size {
  std::int32_t cx = 0, cy = 0;
  bool operator==(const Size&) const = default;
};

/// In microns.
struct Rect {
  std::int32_t left = 0, top = 0, right = 0, bottom = 0;
  bool operator==(const Rect&) const = default;
};

struct CustomSizeParam {
  std::uint32_t order = 0;
  std::int32_t min = 0, max = 0;
  bool operator==(const CustomSizeParam&) const = default;
};

/// Width, Height, WidthOffset and HeightOffset in microns, then Orientation.
using CustomSizeParams = std::array<CustomSizeParam, 5>;

/// A MULTI_SZ.
using List = std::vector<std::string>;

using Data = std::variant<bool, std::int32_t, std::uint32_t, std::string, List, Unicode, Binary, Size, Rect,
                          CustomSizeParams>;

struct Value {
  Data data;
  Origin origin = Origin::Assumed;
  unsigned line = 0;  ///< 0 where no entry gave the value.
  std::string file;   ///< The included file that `line` is in; empty for the PPD itself.
};

WINPPD_EXPORT Type type_of(const Data& data);

/// The bytes that Windows puts in the caller's buffer. For three global attributes the driver, like the C
/// interface, adds a second NUL.
WINPPD_EXPORT std::string windows_buffer(const Data& data);

}  // namespace winppd

// One way in which Windows and CUPS read a PPD differently.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "attrs/prepare/entry.hpp"

namespace winppd {

/// Worst first.
enum class Impact {
  Output,  ///< It changes what CUPS prints, and a PPD can express it.
  Job,     ///< Windows does it to a job, and no PPD can.
  Label,
};

inline constexpr std::array<std::string_view, 3> kImpactNames{"output", "job", "label"};
inline std::string_view impact_name(Impact impact) {
  return kImpactNames.at(static_cast<std::size_t>(impact));
}

/// A change to the PPD that makes CUPS read it as Windows does.
struct Cure {
  enum class Kind {
    None,        ///< None exists, or writing out the prepared text is the cure.
    Set,         ///< Make `value` the one entry for the key.
    Restate,     ///< Write the key's first entry afresh.
    PlaceOrder,  ///< Put the order of feature `keyword` where CUPS looks for it.
  };
  Kind kind = Kind::None;
  std::string keyword, option, value;
  bool quoted = false;
};

/// A page size with both printable areas, in points: left, bottom, right, top.
struct Margins {
  double width = 0, height = 0;
  std::array<double, 4> windows{}, cups{};
};

struct Difference {
  std::string subject;           ///< "*PageSize A4"
  const Entry* entry = nullptr;  ///< Null where the cause is an absent entry.
  std::string windows;
  std::string cups;
  bool assumed = false;  ///< The Windows side rests on a rule of ours.
  Cure cure;
  std::optional<Margins> drawing;
};

class Comparison;

struct Check {
  std::string_view code;
  Impact impact;
  std::vector<Difference> (*compare)(Comparison& comparison);
  bool needs_library;       ///< It cannot run on a file that the library refuses.
  std::string_view effect;  ///< What a user would notice.
};

/// All that one check found in one PPD. It points into the model's document.
struct Finding {
  const Check* check;
  std::vector<Difference> differences;  ///< Never empty.
};

}  // namespace winppd

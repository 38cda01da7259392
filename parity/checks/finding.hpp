// One way in which Windows and CUPS read a PPD differently.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "attrs/mend/mend.hpp"

namespace winppd {

/// Worst first.
enum class Impact {
  Output,  ///< It changes what CUPS prints, and a PPD can express it.
  Job,     ///< Windows does it to a job, and a PPD can only by giving up Windows' values, if at all.
  Label,
};

inline constexpr std::array<std::string_view, 3> kImpactNames{"output", "job", "label"};
inline std::string_view impact_name(Impact impact) {
  return kImpactNames.at(static_cast<std::size_t>(impact));
}

enum class Quotes { Without, With };

/// A change to the PPD that makes CUPS read it as Windows does.
struct Cure {
  enum class Kind {
    None,        ///< None exists, or writing out the prepared text is the cure.
    Set,         ///< Make `value` the one entry for the key.
    Restate,     ///< Write the key's first entry afresh.
    PlaceOrder,  ///< Put the order of feature `keyword` where CUPS looks for it.
    EndPatches,  ///< End each *JobPatchFile with a line end.
  };
  Kind kind = Kind::None;
  std::string keyword, option, value;
  Quotes quotes = Quotes::Without;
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
  Basis basis = Basis::Documented;  ///< Of the Windows side.
  Cure cure;
  std::optional<Margins> drawing;
};

class Comparison;

/// What a check needs in order to say anything, least first.
enum class Needs {
  Text,        ///< It is about reading the file.
  PostScript,  ///< A printer that Windows' PostScript driver could drive.
  Library,     ///< That, and a file that the PPD library accepts.
};

struct Check {
  std::string_view code;
  Impact impact;
  std::vector<Difference> (*compare)(Comparison& comparison);
  Needs needs;
  std::string_view effect;  ///< What a user would notice.
};

/// All that one check found in one PPD. It points into the model's document.
struct Finding {
  const Check* check;
  std::vector<Difference> differences;  ///< Never empty.
};

}  // namespace winppd

// Where Windows does not forgive a mistake that winppd repairs.
#pragma once

#include "attrs/prepare/entry.hpp"

namespace winppd {

/// What follows "Windows " in a message.
inline std::string_view misreading_text(Misreading misreading) {
  switch (misreading) {
    case Misreading::Ignored:
      return "ignores the entry";
    case Misreading::RunsOn:
      return "reads on to the next quote";
    case Misreading::Obeyed:
      return "reads the entry all the same";
    case Misreading::Refused:
      return "refuses the PPD, unless it has that file";
    default:
      return "reads it otherwise";
  }
}

}  // namespace winppd

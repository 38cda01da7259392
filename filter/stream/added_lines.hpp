// What a queue's template adds to one job.
#pragma once

#include <string>

namespace winppd {

/// Whole lines, by their place.
struct AddedLines {
  std::string pjl, ticket, header, prolog, setup, setup_end, pjl_end;
};

}  // namespace winppd

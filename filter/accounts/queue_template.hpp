// A queue's template, as one run of the filter needs it.
#pragma once

#include <optional>
#include <stdexcept>

#include "filter/job.hpp"
#include "filter/stream/added_lines.hpp"

namespace winppd {

/// The job cannot have its lines, and so must not print.
struct Withheld : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Whether there may be one. A file that cannot be seen counts, so that no job slips past it.
bool has_template(const Job& job);

/// Throws Withheld.
AddedLines template_lines(const Job& job);

}  // namespace winppd

// The sections of a template that lock a job with its PIN, as the vendor's own options would.
#pragma once

#include "attrs/model/model.hpp"

namespace winppd {

/// Throws std::runtime_error with the reason why this PPD has none.
std::string pin_lines_for(const Model& ppd);

}  // namespace winppd

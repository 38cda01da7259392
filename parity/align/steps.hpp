// The steps of align(). Each has a file of its name.
#pragma once

#include "attrs/model/model.hpp"
#include "parity/align/align.hpp"
#include "parity/checks/finding.hpp"

namespace winppd {

void apply_cures(const Model& model, Draft& draft, const std::vector<Finding>& findings);

/// Places where the first of two entries, or a default written out, does not fit the rest of the PPD.
std::vector<Diagnostic> find_contradictions(const Model& original, std::string_view aligned_text,
                                            bool duplicates_dropped);

}  // namespace winppd

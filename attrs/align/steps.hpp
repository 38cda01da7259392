// The steps of align(). Each has a file of its name.
#pragma once

#include "attrs/align/align.hpp"
#include "attrs/align/editor.hpp"
#include "attrs/parity/finding.hpp"

namespace winppd {

/// One round of alignment in progress.
struct Draft {
  const Model& model;
  Editor editor;
  std::vector<Change> changes;

  void note(const Entry* place, std::string_view code, std::string message, bool assumed) {
    changes.push_back(
        {model.document().diagnostic(place != nullptr ? *place : Entry{}, code, std::move(message)),
         assumed});
  }
};

/// Keeps the first of each entry that has one value, and merges repeated *OpenUI blocks.
void drop_duplicates(Draft& draft);

/// Renames keywords that the PPD library refuses, wherever they are used.
void shorten_keywords(Draft& draft);

void apply_cures(Draft& draft, const std::vector<Finding>& findings);

/// Places where the first of two entries, or a default written out, does not fit the rest of the PPD.
std::vector<Diagnostic> find_contradictions(const Model& original, std::string_view aligned_text,
                                            bool duplicates_dropped);

}  // namespace winppd

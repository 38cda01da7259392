// Writes a prepared document as text that the PPD library accepts. Each step has a file of its name.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "attrs/mend/editor.hpp"

namespace winppd {

/// How well a rule is founded, worst first.
enum class Basis {
  Assumed,
  Observed,  ///< Windows' driver confirms it.
  Documented,
};

inline std::string_view basis_name(Basis basis) {
  if (basis == Basis::Assumed) return "assumed";
  return basis == Basis::Observed ? "observed" : "documented";
}

struct Change {
  Diagnostic what;
  Basis basis;
};

/// The codes of parity checks whose cause is to stay.
using IgnoredCodes = std::set<std::string, std::less<>>;

/// The text in the making, and what was done to it.
struct Draft {
  const Document& document;
  Editor editor;
  std::vector<Change> changes;
  std::unordered_map<std::string_view, std::string_view> renames;  ///< From the PPD's name to one that fits.

  void note(const Entry* place, std::string_view code, std::string message, Basis basis = Basis::Assumed) {
    changes.push_back(
        {document.diagnostic(place != nullptr ? *place : Entry{}, code, std::move(message)), basis});
  }
};

Draft mend(const Document& document, const IgnoredCodes& ignored = {});

/// Whether the library would refuse or misread the file's own bytes.
bool needs_mending(const Document& document);
/// Whether a warning is about what writing the text out does not change.
bool is_no_repair(std::string_view code);

/// Keeps the first of each entry that has one value, and merges repeated *OpenUI blocks.
void drop_duplicates(Draft& draft);
/// Renames keywords that the PPD library refuses, wherever they are used.
void shorten_keywords(Draft& draft);

}  // namespace winppd

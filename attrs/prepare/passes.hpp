// The steps of prepare(), in the order that it runs them. Each has a file of its name.
#pragma once

#include "attrs/prepare/document.hpp"
#include "attrs/prepare/source.hpp"

namespace winppd {

/// Unpacks and scans the PPD and its includes, obeying *Ifdef.
void load_entries(Document& document, Source source, const ReadOptions& options);

/// Replaces `^Name` with the *SymbolValue that it refers to.
void resolve_symbols(Document& document);

/// Pairs each *OpenUI and *OpenGroup with its end, and tells every entry where it stands.
void mend_structure(Document& document);

/// Mends or drops values that are malformed.
void mend_values(Document& document);

/// Mends the slips that CUPS forgives, or that leave the meaning plain, and that Windows does not forgive.
void mend_for_windows(Document& document);

/// Chooses the code page, and returns text that an editor saved as Unicode to it.
void restore_code_page(Document& document);

/// Adds to each warning what Windows makes of the entry, where that is not what was meant.
void note_misreadings(Document& document);

}  // namespace winppd

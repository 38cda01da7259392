// RESOLVE_CONFLICT, as Windows does it.
#pragma once

#include "attrs/model/model.hpp"

namespace winppd {

/// Windows has a dialog for the printer, with its installable options, and one for a document. The second
/// sees the installable options too, except when a printer is first installed.
enum class Sheet { Printer, Document, DocumentAlone };

/// In a conflict, the feature with the higher number gives way.
std::ptrdiff_t rank_of(const Feature& feature);

/// Goes through the sheet's features by rank. One whose option an earlier one forbids takes its default, else
/// its first option that is free, else none. What was just set counts no more than the rest. Answers whether
/// any changed.
bool resolve_conflicts(const Model& ppd, Choices& choices, Sheet sheet);

}  // namespace winppd

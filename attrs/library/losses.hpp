// What the PPD library loses, and the document's index therefore supplies.
//
// It keeps nothing at all of these, so the rules read them from the entries:
// - Lines, and the order of features, since it gathers JCL features in a group of their own.
// - The *PPD-Adobe version.
// - Whether there was a translation: it invents "Media Size" and "Yes", and misreads most code pages.
// - Whether a feature has an *OrderDependency, which feature one names, and which comes first.
// - The exact decimals of *ImageableArea and *PaperDimension, which it keeps as floats.
// - That a feature is installable, once a subgroup or a JCL feature has stood in the group.
// - Options outside *OpenUI, and the line ends inside a value.
// - Where one *JobPatchFile ends and the next begins.
#pragma once

#include "attrs/prepare/document.hpp"

namespace winppd::losses {

/// It refuses some files over an entry that only CUPS reads, such as a malformed *cupsFilter2. Windows would
/// not, so the library then gets this.
inline constexpr std::string_view kEmptyPpd = "*PPD-Adobe: \"4.3\"\n";

/// Whether `library_value` cannot be the whole value of `entry`.
bool alters(const Entry& entry, std::string_view library_value);

/// It decodes the hex in what it takes for JCL code, and then stops at a NUL.
bool decodes(const Document& document, const Entry& option, std::string_view library_section);

/// Of two entries it keeps the last, or both in the order of its groups.
std::vector<const Entry*> first_of_two(const Document& document);

/// Its time is quadratic in the attributes of one keyword, so it does not get these.
std::vector<const Entry*> too_many(const Document& document);

}  // namespace winppd::losses

// The functions behind the table of checks. docs/drivers.md gives each one's cause and cure.
#pragma once

#include "parity/checks/comparison.hpp"

namespace winppd::checks {

using Differences = std::vector<Difference>;
using Compare = Differences(Comparison& comparison);

// text_checks.cpp: what preparing the text found
Compare cups_refuses, include, ifdef, number_format, duplicate_entry, windows_misreads;

// printer_checks.cpp
Compare landscape, language_level, color_device, timeouts, error_handler, not_postscript;

// page_checks.cpp
Compare imageable_area, paper_dimension, page_region, output_order;
/// Whether pstops sends this bin the last page first.
bool cups_reverses(const LibraryPpd& ppd, std::string_view bin);
/// The part of windows_misreads that is about bins. It has no cure, as that would stack pages backwards.
Compare ignored_stacking;

// feature_checks.cpp
Compare default_option, order_dependency, section_order, invocation;

// job_checks.cpp: where the two predicted jobs differ
Compare patch, jcl_dropped, default_tray, collate, conflict, unordered_feature, tie_order, ctrl_d,
    standard_option;
// pjl_checks.cpp
Compare jcl_syntax;

// defect_checks.cpp: what Windows loses of a sound PPD, and align does not copy
Compare windows_omits, windows_garbles;

// queue_checks.cpp
Compare queue_color, pdf_order;
/// For an option of *ColorModel.
bool is_grey(std::string_view color_model);

// label_checks.cpp
Compare nickname, product, display_name, encoding, feature_list;

inline Cure set(std::string_view keyword, std::string_view option, std::string_view value,
                Quotes quotes = Quotes::Without) {
  return {Cure::Kind::Set, std::string(keyword), std::string(option), std::string(value), quotes};
}

inline Cure restate(const Entry& entry) {
  return {Cure::Kind::Restate, std::string(entry.keyword), std::string(entry.option)};
}

inline Basis observed_if(bool documents_are_silent) {
  return documents_are_silent ? Basis::Observed : Basis::Documented;
}

/// A *Default entry that CUPS obeys and Windows does not, as it stands outside its feature's block.
const Entry* stray_default(const Model& ppd, const Feature& feature);

inline bool has_code(const Feature& feature) {
  return std::ranges::any_of(feature.options,
                             [](const Option& option) { return !trim(option.code.value).empty(); });
}

/// Makes this value of print-color-mode select choices such as "*ColorModel Gray".
Cure colour_preset(std::string_view mode, std::string_view selection);

/// A value for a quoted entry in which hex is decoded, such as *JCLBegin.
std::string hex_text(std::string_view bytes);

inline std::string true_or_false(bool value) { return value ? "True" : "False"; }

}  // namespace winppd::checks

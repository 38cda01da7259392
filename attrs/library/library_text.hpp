// Writes a prepared document as text that the PPD library accepts.
//
// Each statement carries its entry's index in place of a translation. So whatever the library returns leads
// back to a line, and to the parts that the library would have cut or rewritten.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "attrs/prepare/document.hpp"

namespace winppd {

/// Features, options and attributes. The library takes quadratic time in each of these, so a very large
/// PPD comes as several texts.
std::vector<std::string> texts_for_reading(const Document& document);

/// What marking a job's options depends on.
std::string text_for_marking(const Document& document);

/// The entry behind a translation that the library returned, if it is one of ours.
const Entry* tagged_entry(const Document& document, std::string_view translation);

/// The library's value, unless the entry's was more than it can carry.
inline std::string_view whole_value(const Entry& entry, std::string_view library_value) {
  return library_value.empty() ? entry.value : library_value;
}

}  // namespace winppd

// What *LanguageEncoding and *LanguageVersion mean for a PPD's text.
#pragma once

#include <string>
#include <string_view>

#include "attrs/prepare/document.hpp"

namespace winppd {

/// Windows' LanguageEncoding for a PPD that has only this *LanguageVersion.
std::string_view encoding_of_language(std::string_view language);

/// The translation, or for a nickname the value: the part of an entry that people read.
std::string_view label_of(const Entry& entry);

/// That part in UTF-8, with its hex substrings decoded.
std::string decode_label(const Document& document, const Entry& entry);

/// Whether the label is UTF-8 in a PPD that declares Latin-1.
bool is_mislabelled_utf8(const Document& document, const Entry& entry);

}  // namespace winppd

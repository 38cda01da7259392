// The kinds of notice. Each has a file of its name.
#pragma once

#include "parity/notices/notices.hpp"

namespace winppd::causes {

/// Typed options that do nothing, and choices that need what is not installed.
std::vector<Notice> typed_options(const JobCase& job);
/// What CUPS does to the pages of the user's document, whatever Windows would do.
std::vector<Notice> document_pages(const JobCase& job);
std::vector<Notice> differences(const JobCase& job);

/// None for one that shows on no sheet.
Topic topic_of(const Mismatch& difference);

}  // namespace winppd::causes

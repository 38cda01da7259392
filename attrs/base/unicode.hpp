// UTF-8, and conversion between it and other character sets.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace winppd {

/// Removes one character from `text`. Where no valid UTF-8 starts, it removes one byte and answers nothing.
std::optional<char32_t> take_character(std::string_view& text);
bool is_utf8(std::string_view text);

/// `charset` is an iconv name. Bytes that it does not define become U+FFFD.
std::string to_utf8(std::string_view bytes, const char* charset);
/// Answers nothing if `charset` lacks one of the characters.
std::optional<std::string> from_utf8(std::string_view text, const char* charset);

/// One code point for each byte.
std::string latin1_to_utf8(std::string_view bytes);
/// For text of no declared encoding: UTF-8 where it is valid as such, else code page 1252.
std::string guess_utf8(std::string_view bytes);

/// Valid UTF-8 on one line, in which nothing can steer a terminal: control characters, direction overrides
/// and invalid bytes are spelled as backslash escapes.
std::string printable(std::string_view text);
/// At most `limit` bytes, cut between characters and marked with "...".
std::string abbreviate(std::string_view text, std::size_t limit);

/// Turns a file saved as UTF-16, UTF-32 or marked UTF-8 into bare UTF-8. Returns the name of the form that
/// it was in, or nothing for any other file, which stays as it is.
std::optional<std::string_view> unwrap_unicode_file(std::string& bytes);

}  // namespace winppd

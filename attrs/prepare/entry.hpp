// One statement of a PPD: `*keyword option/translation: value`.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <string>
#include <string_view>

namespace winppd {

/// What preparing the text did to an entry.
enum class Fate : std::uint8_t { Kept, Rewritten, Dropped, Skipped };

/// Why. `winppd align --ignore` undoes one cause at a time.
enum class Cause : std::uint8_t { None, Syntax, Encoding, Number, Symbol, Include, Condition };

/// What Windows makes of an entry, where that is not what was meant.
enum class Misreading : std::uint8_t { None, Ignored, OtherValue, RunsOn, Obeyed, Refused };

/// The last three are the greater part of a large PPD, and no Windows attribute depends on them.
enum class EntryKind : std::uint8_t { Other, Constraint, Localized, FontOrFoomatic };

struct Key {
  std::string_view keyword;
  std::string_view option;
  bool operator==(const Key&) const = default;
};

struct KeyHash {
  std::size_t operator()(const Key& key) const {
    const std::hash<std::string_view> hash;
    return hash(key.keyword) * 31 + hash(key.option);
  }
};

using EntryIndex = std::uint32_t;
inline constexpr EntryIndex kNoEntry = std::numeric_limits<EntryIndex>::max();

struct Entry {
  std::string_view keyword;  ///< Empty for text that is no statement.
  std::string_view option;
  std::string_view translation;
  std::string_view value;  ///< Without its quotes, and with LF line ends.
  std::string_view raw;    ///< The file's own text: the comments above, the statement, and its *End.
  std::uint32_t lead = 0;  ///< How much of `raw` is those comments.
  std::uint32_t line = 0;
  EntryIndex block = kNoEntry;        ///< The *OpenUI around it.
  EntryIndex installable = kNoEntry;  ///< The InstallableOptions group around it.
  std::uint16_t file = 0;
  EntryKind kind = EntryKind::Other;  ///< Noted once by the scanner, as every pass asks.
  Fate fate = Fate::Kept;
  Cause cause = Cause::None;
  Misreading misreading = Misreading::None;
  bool quoted = false;
  bool utf8 = false;       ///< Its text is known to be UTF-8, whatever the PPD declares.
  bool duplicate = false;  ///< Another entry of the same key counts, as a rule an earlier one.
};

inline Key key_of(const Entry& entry) { return {entry.keyword, entry.option}; }

inline bool is_bulk(const Entry& entry) { return entry.kind != EntryKind::Other; }

/// Whether Windows reads it.
inline bool is_live(const Entry& entry) {
  return !entry.keyword.empty() && (entry.fate == Fate::Kept || entry.fate == Fate::Rewritten);
}

/// "*PageSize A4", for messages.
inline std::string name_of(const Key& key) {
  return std::string("*").append(key.keyword).append(key.option.empty() ? "" : " ").append(key.option);
}

}  // namespace winppd

// What `fix` keeps of a queue, so that it can be undone and done again. docs/commands.md has the format.
#pragma once

#include "attrs/mend/mend.hpp"
#include "parity/options/request.hpp"
#include "queue/change/default_changes.hpp"

namespace winppd {

struct FixFlags {
  bool windows_defaults = false;
  bool accounts = false;
  bool pin = false;
  OptionValues options;
  IgnoredCodes ignored;
  std::vector<Mapping> mappings;

  /// With `later` over these. A mapping to no choice takes the earlier one away.
  [[nodiscard]] FixFlags and_then(const FixFlags& later) const;
  bool operator==(const FixFlags&) const = default;
};

/// It is right for the queue at every moment of a fix, so it is written first.
struct FixRecord {
  struct Default {
    std::string before;              ///< Empty for none.
    std::vector<std::string> after;  ///< The last is the newest.
  };

  std::string uuid;
  bool was_enabled = false;
  FixFlags flags;
  std::map<std::string, Default> defaults;
  std::string template_written;
  std::string pin_lines;  ///< What --pin has added to the template.
  std::string original;
  std::string driver;              ///< The PPD that --ppd has put in its place, if any.
  std::vector<std::string> cured;  ///< Without the filter's lines. Two while a second fix is under way.

  /// Throws std::runtime_error.
  static FixRecord parse(std::string_view bytes);
  [[nodiscard]] std::string bytes(const std::string& queue) const;

  /// Whether this is a PPD that `fix` left, whatever its defaults are now, and though a few lines were
  /// edited.
  [[nodiscard]] bool is_cured(std::string_view ppd) const;
  /// The original, with the defaults and lines that were changed since. Nothing if `ppd` is another one.
  [[nodiscard]] std::optional<std::string> ppd_undone(std::string_view ppd) const;
  /// For a PPD that is cured: the driver's own, with those lines.
  [[nodiscard]] std::string ppd_uncured(std::string_view ppd) const;
  /// The changes that give back those of the queue's defaults that are still as `fix` set them.
  [[nodiscard]] OptionValues defaults_undone(const OptionValues& present) const;
  /// Notes changes that are about to be made.
  void note_defaults(const OptionValues& present, const OptionValues& changes);
  /// Once a fix is done, the record need not fit the state before it any more.
  void settle();
};

}  // namespace winppd

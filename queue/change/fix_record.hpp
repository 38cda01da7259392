// What `fix` keeps of a queue, so that it can be undone and done again. docs/commands.md has the format.
#pragma once

#include "queue/cupsd/server_files.hpp"

namespace winppd {

struct FixFlags {
  bool windows_defaults = false;
  bool accounts = false;
  OptionValues options;

  /// With `later` over these.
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
  std::string original;
  std::vector<std::string> cured;  ///< Without the filter's lines. Two while a second fix is under way.

  static std::filesystem::path path_of(const ServerFiles& files, const std::string& queue);
  /// Nothing where there is none, or it is that of an earlier queue of this name. Both throw Error.
  static std::optional<FixRecord> read(const ServerFiles& files, const Queue& queue);
  void write(const ServerFiles& files, const std::string& queue) const;

  /// Whether this is a PPD that `fix` left, whatever its defaults are now.
  [[nodiscard]] bool is_cured(std::string_view ppd) const;
  /// The original with the defaults that were changed since. Nothing if `ppd` is another one.
  [[nodiscard]] std::optional<std::string> ppd_undone(std::string_view ppd) const;
  /// The changes that give back those of the queue's defaults that are still as `fix` set them.
  [[nodiscard]] OptionValues defaults_undone(const OptionValues& present) const;
  /// Notes changes that are about to be made.
  void note_defaults(const OptionValues& present, const OptionValues& changes);
};

}  // namespace winppd

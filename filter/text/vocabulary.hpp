// What the names of vendors' keys and features mean. Masking, notices, `--like` and `fix` all ask here.
#pragma once

#include <string_view>

namespace winppd {

inline constexpr std::string_view kMask = "****";

/// What a person would notice, in the order in which it is told.
enum class Topic { Tray, Paper, Sides, Colour, Copies, Order, Finishing, Account, None };

/// Of a key with several words, the first of these counts.
enum class Privacy {
  Secret,
  Login,
  Origin,   ///< The job's title, date or number, or the computer that sent it.
  Account,  ///< A department's or an account's code.
  Setting,
  Unknown,  ///< And so private.
};

enum Trait : unsigned {
  kJobDecides = 1U << 0U,  ///< Each job's own options do, so it must not be fixed for all.
  kIdentity = 1U << 1U,    ///< It differs in any two jobs.
  kTitle = 1U << 2U,
  kComputer = 1U << 3U,
  kJobNumber = 1U << 4U,
  kHolds = 1U << 5U,  ///< The printer keeps the job.
  kNeedsPin = 1U << 6U,
  kJobKind = 1U << 7U,  ///< With a value that has kKeeps, the printer keeps the job too.
  kKeeps = 1U << 8U,
  kPermanent = 1U << 9U,  ///< It outlasts the job.
  kGrey = 1U << 10U,
  /// A feature with one of these four switches that on and off, and does not merely tune it.
  kColourSwitch = 1U << 11U,
  kStapleSwitch = 1U << 12U,
  kPunchSwitch = 1U << 13U,
  kSidesSwitch = 1U << 14U,
  kAccountOption = 1U << 15U,  ///< A feature of this name may be the one for a code.
};

struct Meaning {
  Topic topic = Topic::None;
  Privacy privacy = Privacy::Unknown;
  unsigned traits = 0;

  [[nodiscard]] bool has(Trait trait) const { return (traits & trait) != 0; }
};

/// By its whole words: HOLDKEY and JobHold have "hold", and THRESHOLD has not.
Meaning meaning_of(std::string_view key);

/// "HOLDKEY", "JobPassword", "HPFirstDigit". Not a department's or an account's code.
inline bool is_secret_key(std::string_view key) { return meaning_of(key).privacy == Privacy::Secret; }
/// On, off and the like, or nothing. Such a value is private under no key.
bool is_switch(std::string_view value);
/// "None", "OFF", "0", "NotInstalled"
bool is_off(std::string_view value);

}  // namespace winppd

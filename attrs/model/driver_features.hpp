// The table of the features that Windows' driver adds to a PPD's own. docs/settings.md gives the rules.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "attrs/model/attributes.hpp"
#include "attrs/model/resolve_conflicts.hpp"

namespace winppd {

struct DriverFeature {
  enum class Kind {
    Listed,      ///< EnumOptions gives its options.
    Unlisted,    ///< It has options, but EnumOptions does not give them.
    Number,      ///< From 0 to `most`.
    CustomSize,  ///< "612 792 0 0 ShortEdge"
  };

  std::string_view keyword;
  Sheet sheet = Sheet::Document;
  Kind kind = Kind::Listed;
  std::string_view options = "True False";
  std::int32_t most = 0;
  /// It starts from a global attribute, else by a rule, else with a constant.
  std::string_view attribute;
  Value (*start_rule)(const Model& ppd, const Choices& choices) = nullptr;
  std::string_view start;
  bool (*available)(const Model& ppd, const Choices& choices) = nullptr;  ///< Null for always.
  bool (*supports)(const Model& ppd, const Choices& choices, std::string_view option) = nullptr;
  std::int32_t (*least)(const Model& ppd) = nullptr;  ///< A lower number is raised to this.
  const char* job_option = nullptr;                   ///< Only for those that the filter acts on.
};

inline constexpr std::size_t kDriverFeatureCount = 22;
extern const std::array<DriverFeature, kDriverFeatureCount> kDriverFeatures;
inline constexpr const DriverFeature& kJobTimeout = kDriverFeatures[5];
inline constexpr const DriverFeature& kWaitTimeout = kDriverFeatures[21];
inline constexpr const DriverFeature& kErrorHandler = kDriverFeatures[13];

const DriverFeature* find_driver_feature(std::string_view keyword);

/// The option that it starts with, as a string with its origin.
Value initial_option(const Model& ppd, const DriverFeature& feature);
Value initial_option(const Model& ppd, const DriverFeature& feature, const Choices& choices);

/// The option as GetOptions spells it, if SetOptions would accept it of a feature that is available.
std::optional<std::string> accept_option(const Model& ppd, const Choices& choices,
                                         const DriverFeature& feature, std::string_view text);

/// Whether the printer stacks pages last first, by *OutputOrder or else by its bin.
bool printer_reverses(const Model& ppd, const Choices& choices);
inline bool is_one_sided(std::string_view duplex_option) { return !duplex_option.starts_with("Duplex"); }

/// Whether no installable option forbids this one.
bool is_installed(const Model& ppd, const Choices& choices, Choice choice);

/// The first two-sided option, if the installed options allow any.
std::optional<Choice> two_sided_choice(const Model& ppd, const Choices& choices);

/// What a user typed for one of the filter's features, as the option that it means: "120", "True".
std::optional<std::string> parse_option(const DriverFeature& feature, std::string_view text);
/// CUPS's spellings: yes, on, true, and no, off, false.
std::optional<bool> parse_switch(std::string_view text);

}  // namespace winppd

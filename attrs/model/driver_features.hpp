// The features that Windows' driver adds to every PPD, as far as the filter acts on them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "attrs/model/attributes.hpp"

namespace winppd {

struct DriverFeature {
  std::string_view keyword;
  std::string_view attribute;  ///< The global attribute that it starts from.
  const char* job_option;
  bool numeric;  ///< Seconds, else True or False.
};

inline constexpr DriverFeature kJobTimeout{"%JobTimeout", "SuggestedJobTimeout", "winppd-job-timeout", true};
inline constexpr DriverFeature kWaitTimeout{"%WaitTimeout", "SuggestedWaitTimeout", "winppd-wait-timeout",
                                            true};
inline constexpr DriverFeature kErrorHandler{"%PSErrorHandler", "PrintPSErrors", "winppd-error-handler",
                                             false};
inline constexpr std::array kDriverFeatures{kJobTimeout, kWaitTimeout, kErrorHandler};

const DriverFeature* find_driver_feature(std::string_view keyword);
/// Whether Microsoft documents a driver feature of this name, supported here or not.
bool is_windows_driver_feature(std::string_view keyword);

/// EnumFeatures: the PPD's features, then the driver's.
List all_feature_keywords(const Model& ppd);

/// Empty for a numeric one.
List options_of(const DriverFeature& feature);

/// The option that it starts with, as a string with the attribute's origin.
Value initial_option(const Model& ppd, const DriverFeature& feature);

/// What a user typed, as the option that it means: "120", "True".
std::optional<std::string> parse_option(const DriverFeature& feature, std::string_view text);
/// CUPS's spellings: yes, on, true, and no, off, false.
std::optional<bool> parse_switch(std::string_view text);

}  // namespace winppd

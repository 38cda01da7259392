// The marker that a queue's PPD has as the default of an option that the template sets. CUPS's filters then
// put it where a typed code would go, and the filter replaces it there.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace winppd {

/// Prepared queues store these two: they may never change.
inline constexpr std::string_view kMarkerDigits = "90817263";
inline constexpr std::string_view kMarkerOption = "winppd";

/// With these lines of its PPD, a queue offers clients what its template takes. They may never change either.
inline constexpr std::string_view kOffersAccount = "*cupsJobAccountId winppd: ";
inline constexpr std::string_view kOffersPin = "*cupsJobPassword winppd: ";

struct Marker {
  std::string feature;
  std::string default_value;
  std::string added_option;  ///< A line of the PPD, for a feature that takes no custom value.
};

/// For a PPD that has none. Each default that gives way stays in a comment.
std::string with_markers(std::string_view ppd, const std::vector<Marker>& markers);
/// Undoes that byte for byte, but for a default that was chosen meanwhile.
std::string without_markers(std::string_view ppd);
/// Calls `take(feature, line)` for each *Default line. These are all that `lpadmin -o` changes in a PPD.
void for_each_default(std::string_view ppd,
                      const std::function<void(std::string_view, std::string_view)>& take);
/// Those whose default is a marker now.
std::vector<std::string> marked_features(std::string_view ppd);

}  // namespace winppd

// What a client asks for with one of IPP's standard attributes.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace winppd {

inline constexpr const char* kSides = "sides";
inline constexpr const char* kColourMode = "print-color-mode";
inline constexpr const char* kFinishings = "finishings";

struct Request {
  std::string name, value;  ///< A finishing's value is its number.

  /// From "finishings=staple-top-left" and the like. A keyword that IPP does not know stays as it is.
  static Request parse(std::string_view text);
  /// With a finishing's keyword in place of its number.
  [[nodiscard]] std::string text() const;
  /// For an administrator: "Staple (top left)".
  [[nodiscard]] std::string in_words() const;
  /// "sides", "colour", "collate", "staple", "punch" or "fold". Empty for what winppd cannot connect.
  [[nodiscard]] std::string_view kind() const;
  bool operator==(const Request&) const = default;
};

/// All that a PPD has a route for.
const std::vector<Request>& all_requests();

/// What the administrator taught a queue with --map.
struct Mapping {
  Request request;
  std::vector<std::pair<std::string, std::string>> choices;

  /// From "finishings=staple-top-left:Staple=1PLU,OutputBin=Upper". Throws std::runtime_error.
  static Mapping parse(std::string_view text);
  [[nodiscard]] std::string text() const;
  bool operator==(const Mapping&) const = default;
};

}  // namespace winppd

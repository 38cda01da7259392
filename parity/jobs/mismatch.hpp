// One difference between two jobs, or two PPDs.
#pragma once

#include <compare>
#include <optional>
#include <string>

#include "parity/jobs/device_control.hpp"

namespace winppd {

enum class Aspect {
  Value,
  Code,   ///< Of a feature's option.
  Place,  ///< The section that it is in.
  Order,  ///< Of all of its part.
};

/// What is compared. Only text() is English.
struct Subject {
  enum class When { Usual, AfterFeatures, AfterJob };

  Part part = Part::Setting;
  /// "Duplex", "PJL RESOLUTION" or "copies"; for code its place; for PPDs "PageSize A4 ImageableArea".
  std::string key;
  Aspect aspect = Aspect::Value;
  std::string option;  ///< For Aspect::Code.
  When when = When::Usual;
  std::size_t job = 1;  ///< In its stream.

  /// As JSON has it: "job 2: *Duplex None code".
  [[nodiscard]] std::string text() const;
  [[nodiscard]] bool is(Part wanted, std::string_view name) const {
    return part == wanted && key == name && aspect == Aspect::Value;
  }
  /// Whether its values are lines of any text, and not those of one key.
  [[nodiscard]] bool is_free_text() const {
    return part == Part::Ticket || part == Part::Code || is(Part::Pjl, "PJL COMMENT");
  }

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 mistakes the 0 inside it for a pointer.
  auto operator<=>(const Subject&) const = default;
};

/// A side is empty where it lacks the subject.
struct Mismatch {
  Subject subject;
  std::optional<std::string> a, b;
};

/// For a Part::Setting.
inline Subject setting_called(std::string name) { return {Part::Setting, std::move(name)}; }

}  // namespace winppd

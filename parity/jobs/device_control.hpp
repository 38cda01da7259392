// All that a job tells the printer besides the marks on its pages, as read from a job or predicted for one.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "attrs/mend/mend.hpp"

namespace winppd {

enum class Part {
  Control,  ///< UEL, Ctrl-D, or the switch to a protocol.
  Pjl,      ///< A line; `value` is as it was sent.
  Ticket,   ///< A vendor's line before the PostScript, or among its comments.
  Patch,
  Feature,   ///< `name` is its keyword and `value` its option.
  Code,      ///< A line of PostScript outside every feature block.
  Setting,   ///< What a job has once: timeouts, copies, orientation and the like.
  Identity,  ///< Its title, user or date.
};

enum class Place { Before, Header, Prolog, Setup, Page, Trailer, After };

inline std::string_view part_name(Part part) {
  constexpr std::array kNames{"control", "pjl", "ticket", "patch", "feature", "code", "setting", "identity"};
  return kNames.at(static_cast<std::size_t>(part));
}

inline std::string_view place_name(Place place) {
  constexpr std::array kNames{"before", "header", "prolog", "setup", "page", "trailer", "after"};
  return kNames.at(static_cast<std::size_t>(place));
}

struct Piece {
  Part part;
  Place place;
  std::string name, value;
  std::string code;                 ///< Of a feature or a patch, with LF line ends.
  std::size_t page = 0;             ///< For Place::Page, from 1.
  Basis basis = Basis::Documented;  ///< In a prediction for Windows.
};

/// The features that `align --like` adds start with this. They carry code that Windows sent outside any
/// block.
inline constexpr std::string_view kCarrierFeature = "winppdCode";

struct DeviceControl {
  std::vector<Piece> pieces;  ///< In the order sent.
  std::optional<std::array<double, 2>>
      origin;                 ///< In Windows' jobs, the corner of the printable area where pages start.
  bool is_postscript = true;  ///< Of a job in another language, only the PJL is read.
  bool is_eps = false;
  bool through_cups = false;
  bool is_redrawn = false;       ///< By Ghostscript or Poppler, so its pages have new labels.
  bool sizes_each_page = false;  ///< Each asks for its paper, unless the printer is set to that.
  bool has_end = false;          ///< Its %%EOF.
  bool is_windows_prediction = false;

  [[nodiscard]] const Piece* find(Part part, std::string_view name) const {
    const auto found = std::ranges::find_if(
        pieces, [&](const Piece& piece) { return piece.part == part && piece.name == name; });
    return found == pieces.end() ? nullptr : &*found;
  }

  [[nodiscard]] std::string setting(std::string_view name, std::string_view otherwise = "") const {
    const Piece* piece = find(Part::Setting, name);
    return std::string(piece != nullptr ? piece->value : otherwise);
  }

  /// Each different size that a PageSize, PageRegion or CustomPageSize block selects.
  [[nodiscard]] std::vector<std::string> page_sizes() const;
};

}  // namespace winppd

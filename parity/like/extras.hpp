// What a Windows job has that CUPS would not send, and which of that may go into every job of a queue.
#pragma once

#include "parity/align/steps.hpp"

namespace winppd {

/// A line of PJL or of a ticket, a statement of code, or a plug-in's feature block.
struct Extra {
  std::vector<const Piece*> pieces;
  std::string_view section;  ///< As a template calls its place.
  std::string original;
  std::string text;      ///< As it is to be written, without a last line end.
  std::string why_left;  ///< Empty if it is taken.
  bool is_outermost_markup = false;

  [[nodiscard]] bool is_code() const { return is_one_of(section, {"prolog", "setup", "setup-end"}); }
};

/// In the job's order. In find_extras.cpp.
std::vector<Extra> find_extras(const Model& ppd, const Example& example);

/// Those that are taken, each with its text. It reports both kinds in `round`. In sift_extras.cpp.
std::vector<Extra> sift_extras(Round& round, const Example& example, std::vector<Extra> extras);

}  // namespace winppd

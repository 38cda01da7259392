// Tells the code that a driver or a converter writes into every job from code that is meant for the device.
#pragma once

#include <string_view>

namespace winppd {

class Boilerplate {
 public:
  /// Both take each line outside resources and feature blocks, in order.
  void take_comment(std::string_view line);
  bool holds(std::string_view code_line);
  [[nodiscard]] bool is_a_converters() const { return from_ghostscript_ || from_poppler_; }

 private:
  std::string_view until_;  ///< A word in the last line of the stretch that is being passed over.
  bool from_ghostscript_ = false;
  bool from_poppler_ = false;
  bool has_open_dictionary_ = false;
};

/// Whether a comment is one of those that describe a document. Any other may be a vendor's ticket.
bool is_descriptive_comment(std::string_view line);

}  // namespace winppd

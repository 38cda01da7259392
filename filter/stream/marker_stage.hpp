// Replaces markers in a job's device control, before its first page and that of each job that follows. This
// is the one place where the filter changes bytes.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "filter/stream/transport.hpp"

namespace winppd {

/// A marker counts only in a line that starts as the PPD's code does, and so never in a title.
struct MarkedLine {
  std::string start;      ///< Up to the end of the marker.
  std::string behind;     ///< The line before it, where that matters.
  bool is_whole = false;  ///< `start` is all of the line, which goes if its replacement is empty.
  std::function<std::string()> replacement;  ///< For `start`. It may throw.
};

struct MarkerRules {
  std::vector<MarkedLine> lines;
  bool is_for_postscript = true;
  /// Called once, and may throw. Until then nothing is passed on, unless the job's start is very long.
  std::function<void()> before_first_page;
};

class MarkerStage : public Transport {
 public:
  MarkerStage(Transport& inner, const MarkerRules& rules) : inner_(inner), rules_(rules) {}

  std::size_t read(std::span<char> buffer) override;
  void write(std::string_view bytes) override { inner_.write(bytes); }
  void forward_rest() override;

 private:
  enum class State { Control, PostScriptPages, OtherPages };

  void take_block();
  /// Each answers how many bytes it has passed on. None means that it needs more.
  std::size_t take_control(std::string_view text);
  std::size_t take_pages(std::string_view text);
  void take_line(std::string_view line, std::string_view end);
  void follow_nesting(std::string_view line);
  void reach_first_page();
  void pass_on(std::string_view bytes);

  Transport& inner_;
  const MarkerRules& rules_;
  std::string block_ = std::string(std::size_t{128} << 10U, '\0');
  std::size_t carried_ = 0;  ///< Bytes at the start of `block_` that wait for more.
  std::string ready_;
  std::size_t delivered_ = 0;
  std::string line_before_;
  State state_ = State::Control;
  std::size_t nesting_ = 0;
  char last_byte_ = '\n';
  bool has_reached_a_page_ = false, has_ended_ = false, forwards_ = false;
};

}  // namespace winppd

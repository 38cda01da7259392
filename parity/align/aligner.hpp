// Edits a PPD in steps, and reads it afresh after each. A file and a live queue both start here.
#pragma once

#include <functional>
#include <memory>

#include "parity/align/steps.hpp"

namespace winppd {

class Aligner {
 public:
  Aligner(Source source, const ReadOptions& options, IgnoredCodes ignored);

  [[nodiscard]] const Model& original() const { return *original_; }
  /// The reading of the text so far. The next step ends its life.
  [[nodiscard]] const Model& model() const { return *state_.model; }
  [[nodiscard]] Alignment& result() { return state_.result; }

  /// Mends the text, lets `step` edit it, and reads the outcome. Lines are reported as the original has them.
  void run_step(const std::function<void(Round&)>& step);
  /// Makes CUPS read it as Windows does. A PPD for another driver is only mended.
  void align_readings();
  /// These two make CUPS start a job as a fresh install of Windows does. The second adds Windows' PJL too.
  void take_defaults(const IgnoredCodes& ignored);
  void start_as_windows();
  /// Throws Error if the steps have broken the PJL header.
  void require_sound_header() const;

  void warn(std::string_view code, std::string message);
  [[nodiscard]] Diagnostic in_original(const Model& model, Diagnostic place) const;

 private:
  struct State {
    std::shared_ptr<const Model> model;
    Alignment result;
  };

  void only_mend();
  void cure();

  std::string name_;
  std::optional<std::filesystem::path> path_;
  ReadOptions options_;
  IgnoredCodes ignored_;
  std::shared_ptr<const Model> original_;
  State state_;
};

}  // namespace winppd

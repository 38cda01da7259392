// Prints a document through CUPS's own filters, on a cupsd of our own, and reads what would reach the
// printer.
#pragma once

#include "parity/notices/notices.hpp"
#include "queue/cupsd/own_cupsd.hpp"
#include "queue/cupsd/sample_document.hpp"

namespace winppd {

struct Trial {
  OwnCupsd::Printed printed;
  SampleAsSent sample;  ///< It has no pages where the job's own labels tell.
};

class Trials {
 public:
  /// `document` is a file's name, or empty for the sample. Throws CannotTry.
  Trials(const OwnCupsd::Setup& setup, std::string user, const std::string& document);

  enum class Defaults { Given, OfNewQueue };
  /// Adds to `options` what cupsd adds. After the first call, any thread may call it. Throws CannotTry, or
  /// std::runtime_error for a job that would fail.
  Trial run(const std::string& ppd, TrialOptions& options, Defaults defaults);

  /// Whole after the first run.
  [[nodiscard]] const DocumentFacts& document() const { return facts_; }

 private:
  File read_document(const std::string& name);
  void print(OwnCupsd::Run& run, const File& document, const OptionValues& options) const;
  void count_pages(const std::string& ppd, const TrialOptions& options);
  void print_sample(OwnCupsd::Run& run, const TrialOptions& options) const;

  std::string user_, name_;
  bool is_installed_;
  bool is_counted_ = true;
  std::chrono::seconds patience_{20};
  DocumentFacts facts_;
  File document_;
  OwnCupsd cupsd_;
};

}  // namespace winppd

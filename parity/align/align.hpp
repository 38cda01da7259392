// Rewrites a PPD so that CUPS reads it the way Windows reads the original.
#pragma once

#include <string>
#include <vector>

#include "attrs/mend/mend.hpp"
#include "attrs/prepare/source.hpp"
#include "parity/compare_values.hpp"
#include "parity/jobs/device_control.hpp"
#include "parity/jobs/secrets.hpp"
#include "parity/notices/job_options.hpp"

namespace winppd {

/// A job from Windows that the queue's jobs are to resemble.
struct Example {
  std::string name;
  DeviceControl job;
  bool keep_secrets = false;
  bool may_be_for_another_printer = false;
  std::vector<std::string> keys_to_take;  ///< Lines with one of these words are taken whatever their values.
  bool takes_any_pin = false;       ///< The lines that hold it are for jobs with a PIN, and get that PIN.
  bool goes_into_template = false;  ///< Its lines do, and only its options go into the PPD.
};

struct AlignGoal {
  IgnoredCodes ignored;
  bool windows_defaults = false;
  std::optional<Example> like;
  OptionValues options;  ///< Defaults and installed options, as for lpadmin. They come last.
  std::optional<std::string> queue_defaults;  ///< As job options, if the PPD is a queue's.
  bool is_for_queue = false;  ///< A queue will get the queue defaults, so the PPD may rely on them.
};

struct NotTaken {
  std::string text, why;
};

/// A cure that no PPD can hold, as for `lpadmin -o`. An empty value takes the default away.
struct QueueDefault {
  std::string name, value, why;
};

/// Without their -default.
OptionValues values_of(const std::vector<QueueDefault>& defaults);

struct TemplateDraft {
  struct CodeLine {
    unsigned line;
    std::string key;
  };
  std::string text;                       ///< Empty where the example has nothing to add.
  std::vector<CodeLine> code_lines;       ///< Those with an account's code, a login or a PIN.
  std::vector<std::string> own_features;  ///< Those that it sets as options.
};

struct Alignment {
  std::string text;
  std::vector<Change> changes;
  /// What could not be aligned, and where the result contradicts itself.
  std::vector<Diagnostic> warnings;
  Secrets secrets;  ///< Values that no message may show.
};

struct FileAlignment : Alignment {
  /// With a target for the job: what still differs from it, and what CUPS sends instead.
  std::vector<Mismatch> left;
  std::vector<NotTaken> not_taken;  ///< From the example.
  /// Whether the target has one. `left` is silent where it has none, as CUPS adds none without the filter.
  std::optional<bool> wants_error_handler;
  std::vector<QueueDefault> queue_defaults;
  TemplateDraft job_template;
  std::string
      before_windows_defaults;  ///< The text that a new queue starts from, since its plan takes them itself.
};

/// Throws Error.
FileAlignment align(Source source, const ReadOptions& options, const AlignGoal& goal);

}  // namespace winppd

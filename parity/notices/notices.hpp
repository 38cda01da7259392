// What a person would notice of a job, each with its cause and with what may cure it.
#pragma once

#include "attrs/model/model.hpp"
#include "filter/text/vocabulary.hpp"
#include "parity/jobs/mismatch.hpp"
#include "parity/notices/job_options.hpp"

namespace winppd {

/// The arguments of one command.
struct Remedy {
  enum class Way { Fix, JobOption, DropLpOption, Like };

  Way way = Way::Fix;
  OptionValues options;
  bool windows_defaults = false;
};

struct Notice {
  Topic topic;
  std::string sentence;
  std::vector<Remedy> remedies;  ///< Worth trying, the narrowest first.
  std::optional<Remedy> cure;
  std::optional<Remedy>
      for_one_job;              ///< Offered before a cure that would change what was chosen for everyone.
  std::size_t differences = 0;  ///< How many it speaks for.
  bool is_final = false;        ///< Its sentence says all, also without a cure.
};

/// "Tray", or "Option" for none.
std::string_view topic_name(Topic topic);

struct DocumentFacts {
  int pages = 0;
  bool is_the_users = false;
  std::optional<DeviceControl> control;      ///< Of PostScript.
  std::vector<std::array<double, 2>> sizes;  ///< Of a PDF's pages, in points.
};

/// An option that the user typed, and that does not reach the printer.
struct IdleOption {
  std::string name, value;
  std::vector<Choice> choices;  ///< The vendor's that would do it, if they are known.
  std::string why;              ///< The rest of the sentence, where they are not.
};
std::vector<IdleOption> idle_options(const Model& ppd, const TrialOptions& options);

/// A job on a queue, beside the one that Windows would send.
struct JobCase {
  const Model& ppd;
  const TrialOptions& options;
  const DocumentFacts& document;
  const DeviceControl& sent;
  std::vector<Mismatch> differences;  ///< Masked.
  std::vector<IdleOption> idle;
};

/// At most one for each topic, and those on typed options first.
std::vector<Notice> notices_for(const JobCase& job);

/// For two captured jobs, with these names. No cure is tried. Each is to make the second like the first.
std::vector<Notice> notices_between(const std::vector<Mismatch>& differences, const std::string& first,
                                    const std::string& second);

}  // namespace winppd

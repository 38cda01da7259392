// Forwards a stream, and puts the marked spans into each PostScript job in it.
#pragma once

#include <functional>
#include <string>

#include "filter/stream/added_lines.hpp"
#include "filter/stream/job_control.hpp"
#include "filter/stream/transport.hpp"

namespace winppd {

/// Whole lines, without the markers. An empty one is not inserted.
struct Spans {
  std::string header;  ///< At the end of the header comments.
  std::string prolog;  ///< At the start of the prolog.
  std::string setup;   ///< At the start of the setup.
  /// These two join the prolog's and the setup's span, where the prolog sets an error handler of its own.
  std::string save_handler, restore_handler;
};

struct Treatment {
  Spans spans;
  Wrapper wrapper;
  bool several_jobs = false;  ///< Whether more jobs may follow the first. If not, the rest goes unread.
};

enum class Outcome {
  Inserted,
  InsertedWithoutSetup,  ///< A prolog too long to hold back never ended.
  Empty,
  NotPostScript,
  OnlyPjl,  ///< It is not PostScript, and got the PJL of a template.
  NoWholeLine,
  FromWindows,
  FromWindowsThroughPstops,
  AlreadyTreated,
};

/// What a queue with a template adds besides. Each may throw, and nothing of the job has then been written.
struct TemplateCalls {
  std::function<const AddedLines&()> lines;  ///< Called only for a job that gets them.
  /// Answers whether the PJL lines go into such a job, which may have PJL of its own.
  std::function<bool(bool has_pjl)> not_postscript;
  /// Called for a job that is about to go without the lines.
  std::function<void()> before_leaving_alone = [] {};
};

/// Answers for the first job. `treatment` may wait for the PPD, so it is called only once it is needed.
Outcome insert_spans(Transport& transport, const std::function<const Treatment&()>& treatment,
                     const TemplateCalls& from_template = {});

}  // namespace winppd

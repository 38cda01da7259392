// What a backend does when it is given a job's file, and no longer does behind this filter.
#pragma once

#include "filter/job.hpp"
#include "filter/log.hpp"

namespace winppd {

/// Throws if cupsd has not connected `output` to the backend, so that the job would vanish.
void require_way_to_backend(const Job& job, int output);

/// How often to send `file`: once for each copy, unless the joined copies would be one document, or none.
int rounds_to_send(const Job& job, int file);

/// For a filter that is about to fail. If cupsd's process_children() sees the exit before it has read the
/// error, the job shows only "Filter failed".
void wait_until_log_is_read(const Job& job);

/// The backend sees the end of the job, and the descriptor stays valid for its owner.
void end_output(int output);

/// Counts `sent` copies as late as a filter can, and none if the backend gave up first. May end `output`.
void count_once_taken(const Job& job, int output, int sent, const Log& log);

}  // namespace winppd

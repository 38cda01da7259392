// Fills a template with one job's values, and with its user's from the table.
#pragma once

#include "filter/accounts/job_template.hpp"
#include "filter/job.hpp"

namespace winppd {

/// Throws Error where a value is missing or does not fit. The message says what to add, and has no secret.
AddedLines lines_for(const Job& job, const JobTemplate& lines);

/// The names in the template that the job itself cannot answer.
std::vector<std::string> columns_of(const JobTemplate& lines);

}  // namespace winppd

// The parts of plan_change() that have a file of their own.
#pragma once

#include "queue/change/own_lines.hpp"
#include "queue/change/plan.hpp"

namespace winppd {

/// plan.cpp. The filter is attached wherever it helps, and a template cannot do without it.
void decide_on_filter(const QueueState& state, const QueueGoal& goal, bool gets_postscript, bool has_template,
                      QueuePlan& plan);

/// plan_fix.cpp
QueuePlan plan_fix(const QueueState& state, const QueueGoal& goal);

/// plan_template.cpp. Answers the template that the queue will have, and notes in `record` what is winppd's
/// of it.
std::optional<std::string> plan_template(const QueueState& state, const QueueGoal& goal, FixRecord& record,
                                         QueuePlan& plan);
/// Without what the record says is winppd's. Nothing if that is all of it.
std::optional<std::string> template_undone(const std::optional<std::string>& text, const FixRecord& record);
/// Throws Error for a template that does not fit the PPD.
TemplateNeeds needs_of(const QueueState& state, const std::optional<std::string>& job_template,
                       const std::string& ppd);
/// Takes out the defaults that would bill every job to one code.
void release_old_codes(const std::optional<std::string>& job_template, const TemplateNeeds& needs,
                       OptionValues& defaults, QueuePlan& plan);

}  // namespace winppd

// What a plan changes, for a person and as JSON.
#pragma once

#include "filter/text/json_writer.hpp"
#include "queue/change/plan.hpp"

namespace winppd::cli {

/// An indented sentence for each change on paper, each default and each note.
std::string plan_text(const QueuePlan& plan);
void write_plan(JsonWriter& json, const QueuePlan& plan);

/// As they would be typed, with secrets masked.
std::vector<std::string> flag_words(const FixFlags& flags);

}  // namespace winppd::cli

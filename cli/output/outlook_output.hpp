// What a queue's jobs get from the filter, as text.
#pragma once

#include "queue/change/queue_outlook.hpp"

namespace winppd::cli {

/// A few indented lines.
std::string outlook_text(const QueueOutlook& outlook);
std::string notes_text(const std::vector<std::string>& notes);

}  // namespace winppd::cli

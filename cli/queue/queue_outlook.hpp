// What a queue's jobs get from the filter, and what its administrator should know about that.
#pragma once

#include "cli/queue/queue_admin.hpp"
#include "filter/settings/settings.hpp"

namespace winppd::cli {

struct QueueOutlook {
  QueueOutlook(const QueueState& state, const std::optional<ServerFiles>& files);

  /// A few indented lines on what jobs get.
  [[nodiscard]] std::string summary() const;
  [[nodiscard]] std::string notes_text() const;

  Settings settings;
  std::vector<std::string> notes;
  std::vector<Diagnostic> warnings;
};

}  // namespace winppd::cli

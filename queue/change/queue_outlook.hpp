// What a queue's jobs get from the filter, and what its administrator should know about that.
#pragma once

#include "filter/settings/settings.hpp"
#include "queue/change/queue_admin.hpp"
#include "queue/change/template_check.hpp"

namespace winppd {

std::string job_timeout_note(std::string_view seconds);

struct QueueOutlook {
  QueueOutlook(const QueueState& state, const std::optional<ServerFiles>& files);

  Settings settings;
  bool gets_postscript = true;
  std::optional<TemplateCheck> job_template;
  std::vector<std::string> notes;
  std::vector<Diagnostic> warnings;

 private:
  void note_template(const TemplateCheck& check);
};

/// Nothing unless the queue is enabled and its filter adds Windows' values.
std::optional<Settings> filter_settings_of(const std::string& queue);

}  // namespace winppd

// What a queue's jobs get from the filter, and what its administrator should know about that.
#pragma once

#include "cli/queue/queue_admin.hpp"
#include "cli/queue/template_check.hpp"
#include "filter/settings/settings.hpp"

namespace winppd::cli {

std::string job_timeout_note(std::string_view seconds);

struct QueueOutlook {
  QueueOutlook(const QueueState& state, const std::optional<ServerFiles>& files);

  /// A few indented lines on what jobs get.
  [[nodiscard]] std::string summary() const;
  [[nodiscard]] std::string notes_text() const;

  Settings settings;
  bool gets_postscript = true;
  std::optional<TemplateCheck> job_template;
  std::vector<std::string> notes;
  std::vector<Diagnostic> warnings;

 private:
  void note_template(const TemplateCheck& check);
};

}  // namespace winppd::cli

// Whether a queue's template and the accounts table give each job its code.
#pragma once

#include "queue/change/queue_admin.hpp"

namespace winppd {

struct TemplateCheck {
  std::filesystem::path path;
  std::vector<Diagnostic> errors;  ///< Each stops some jobs or all, or lets them leave with a marker.
  std::vector<Diagnostic> warnings;
  bool is_checked = true;  ///< Not where this user may not read the files.
};

/// Nothing for a queue that has neither a template nor a marker.
std::optional<TemplateCheck> check_template(const ServerFiles& files, const QueueState& state);

}  // namespace winppd

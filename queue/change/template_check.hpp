// Whether a queue's template and the accounts table give each job its code.
#pragma once

#include "filter/accounts/markers.hpp"
#include "queue/change/queue_state.hpp"

namespace winppd {

struct TemplateCheck {
  std::filesystem::path path;
  std::vector<Diagnostic> errors;  ///< Each stops some jobs or all, or lets them leave with a marker.
  std::vector<Diagnostic> warnings;
  bool has_lines = true;
  bool is_checked = true;  ///< Not where this user may not read the files.
};

/// Nothing for a queue that has neither a template nor a marker.
std::optional<TemplateCheck> check_template(const ServerFiles& files, const QueueState& state);

/// These read no file. The first goes by the template and the table in `state`.
std::optional<Diagnostic> fault_that_stops_every_job(const QueueState& state);
/// Whether a placeholder has this name. A template that cannot be read has none.
bool template_uses(const std::string& job_template, std::string_view name);
/// The names among a queue's `defaults` that would give every job one code, whatever the table says.
std::vector<std::string> defaults_that_overrule(const std::string& job_template,
                                                const std::vector<Marker>& markers,
                                                const OptionValues& defaults);

}  // namespace winppd

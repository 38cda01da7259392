// A queue's template and the accounts table, as the administrator's commands see them.
#pragma once

#include "cli/queue/server_files.hpp"
#include "winppd/reading.hpp"

namespace winppd::cli {

struct TemplateCheck {
  std::filesystem::path path;
  std::vector<Diagnostic> errors;  ///< Each stops some jobs, or all.
  std::vector<Diagnostic> warnings;
  bool is_checked = true;  ///< Not where this user may not read the files.
};

/// Nothing for a queue that has none.
std::optional<TemplateCheck> check_template(const ServerFiles& files, const std::string& queue);

bool can_write_template(const ServerFiles& files);
/// For root and the server's group alone. It never replaces a file. Throws Error.
void write_template(const ServerFiles& files, const std::string& queue, std::string_view text);
/// Throws Error if the queue has one already.
void require_no_template(const ServerFiles& files, const std::string& queue);

}  // namespace winppd::cli

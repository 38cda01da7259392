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

bool can_write_private_files(const ServerFiles& files);
enum class Existing { Keep, Replace };
/// For root and the server's group alone. It appears whole or not at all. Answers whether it was written, and
/// throws Error.
bool write_private_file(const ServerFiles& files, const std::filesystem::path& path, std::string_view text,
                        Existing existing);
/// Makes the folder of those files, if there is none. Throws Error.
void make_private_folder(const ServerFiles& files);
/// Throws Error if the queue has one already.
void require_no_template(const ServerFiles& files, const std::string& queue);

}  // namespace winppd::cli

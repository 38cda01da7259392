// How a PPD is read, and what reading it can report.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

#include "winppd/export.h"

namespace winppd {

struct ReadOptions {
  bool strict = false;          ///< Any warning is an error.
  bool follow_includes = true;  ///< Turn off for a queue's PPD: its neighbours are other queues' files.
  std::vector<std::filesystem::path> include_dirs;  ///< Where *Include may read, besides the PPD's folder.
  std::vector<std::string> define;                  ///< Symbols for *Ifdef, besides WINNT_40 to WINNT_60.
  std::vector<std::string> undefine;
};

/// `message` may quote the PPD, so escape it before it reaches a terminal or a log.
struct Diagnostic {
  std::string code;
  std::string file;
  unsigned line = 0;  ///< 0 for the file as a whole.
  std::string message;
};

/// "file:line: message", with control characters escaped.
WINPPD_EXPORT std::string to_string(const Diagnostic& diagnostic);

class WINPPD_EXPORT Error : public std::runtime_error {
 public:
  explicit Error(Diagnostic diagnostic);
  [[nodiscard]] const Diagnostic& diagnostic() const noexcept { return diagnostic_; }

 private:
  Diagnostic diagnostic_;
};

}  // namespace winppd

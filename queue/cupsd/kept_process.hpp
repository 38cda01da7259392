// A program that runs in a folder of its own, never as root, and of which nothing outlives this process.
#pragma once

#include <csignal>
#include <filesystem>
#include <string>
#include <vector>

#include "attrs/base/file.hpp"

namespace winppd {

/// A keeper process ends the program with all its descendants, and removes the folder, as soon as this
/// process lets go of it or dies. There may be one at a time, and no other thread. Failures throw
/// std::system_error.
class KeptProcess {
 public:
  /// Makes the folder. Signals wait until start().
  KeptProcess();
  KeptProcess(const KeptProcess&) = delete;
  KeptProcess& operator=(const KeptProcess&) = delete;
  ~KeptProcess();

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  /// From here on the folder is the program's. Use only what was opened before.
  void start(std::vector<std::string> command, std::vector<std::string> environment);
  /// Waits up to that long for it.
  [[nodiscard]] bool has_ended(int milliseconds) const;

 private:
  std::filesystem::path folder_;
  sigset_t old_mask_{};
  File errors_;  ///< The other end of its standard error.
  bool is_started_ = false;
};

}  // namespace winppd

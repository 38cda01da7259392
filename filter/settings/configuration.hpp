// winppd.conf. A fault in it is a warning, never a failure: jobs must print.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "filter/settings/settings.hpp"
#include "winppd/reading.hpp"

namespace winppd {

class Configuration {
 public:
  /// A missing file is an empty one.
  static Configuration read(const std::filesystem::path& server_root);
  static Configuration parse(std::string bytes, const std::string& name);

  /// The queue's section over the top level.
  [[nodiscard]] Settings for_queue(std::string_view queue) const;
  [[nodiscard]] const std::vector<Diagnostic>& warnings() const { return warnings_; }

 private:
  class Parser;

  Settings top_level_;
  std::map<std::string, Settings> queues_;  ///< By lower-case name, as CUPS ignores the case of queues.
  std::vector<Diagnostic> warnings_;
};

}  // namespace winppd

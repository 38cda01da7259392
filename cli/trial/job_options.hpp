// The options that a real job would have, and where each came from.
#pragma once

#include "cli/queue/server.hpp"

namespace winppd::cli {

struct TrialOption {
  enum class Origin { Typed, LpOptions, Queue, Server, Mapped };
  std::string name, value;
  Origin origin;
};

/// "typed", "lpoptions", "queue", "cupsd" or "mapped".
std::string_view origin_name(TrialOption::Origin origin);

class TrialOptions {
 public:
  explicit TrialOptions(const std::string& typed);

  /// Adds what lp(1) and then cupsd would, where the option is not given yet.
  void add_defaults(const OptionValues& of_lp, const QueueDefaults& of_queue);
  /// Adds what cupsd's get_options() has made of them.
  void add_mapped(const std::string& for_filters);

  /// Null if there is none. Names ignore case.
  [[nodiscard]] const TrialOption* find(std::string_view name) const;
  [[nodiscard]] const std::vector<TrialOption>& all() const { return options_; }
  /// Without those that would hold the job, add banners to it or make cupsd notify someone.
  [[nodiscard]] OptionValues to_send() const;

 private:
  void add(std::string name, std::string value, TrialOption::Origin origin);

  std::vector<TrialOption> options_;
};

}  // namespace winppd::cli

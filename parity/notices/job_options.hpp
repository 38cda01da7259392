// The options that a real job would have, and where each came from.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace winppd {

using OptionValues = std::map<std::string, std::string>;

/// Without their -default.
struct QueueDefaults {
  OptionValues reported;  ///< All, with those that cupsd only derives.
  OptionValues set;       ///< Those that cupsd's apply_printer_defaults() adds to a job.
  bool keeps_colour_mode =
      false;  ///< Before 2.4.3, cupsd may reset print-color-mode with each change to the PPD.
};

/// As cupsParseOptions() reads them back.
std::string options_text(const OptionValues& options);

struct TrialOption {
  enum class Origin { Typed, LpOptions, Queue, Server, Mapped };
  std::string name, value;
  Origin origin;
};

/// "typed", "lpoptions", "queue", "cupsd" or "mapped".
std::string_view origin_name(TrialOption::Origin origin);

class TrialOptions {
 public:
  /// IPP's keywords become the numbers that a client sends for them.
  explicit TrialOptions(const std::string& typed);

  /// Adds what lp(1) and then cupsd would, where the option is not given yet.
  void add_defaults(const OptionValues& of_lp, const QueueDefaults& of_queue);
  /// Adds what cupsd's get_options() has made of them.
  void add_mapped(std::string for_filters);

  /// Replaces the option. An empty value takes it away.
  void set(const std::string& name, const std::string& value, TrialOption::Origin origin);
  [[nodiscard]] TrialOptions without(TrialOption::Origin origin) const;

  /// Null if there is none. Names ignore case.
  [[nodiscard]] const TrialOption* find(std::string_view name) const;
  /// Whether a cupsd has had them, and not just a prediction.
  [[nodiscard]] bool is_mapped() const { return is_mapped_; }
  [[nodiscard]] bool is_typed(std::string_view name) const;
  [[nodiscard]] const std::vector<TrialOption>& all() const { return options_; }
  /// Without those that would hold the job, add banners to it or make cupsd notify someone.
  [[nodiscard]] OptionValues to_send() const;

 private:
  void add(std::string name, std::string value, TrialOption::Origin origin);

  std::vector<TrialOption> options_;
  bool is_mapped_ = false;
};

}  // namespace winppd

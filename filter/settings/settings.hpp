// What the filter can be told, and which source wins.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "attrs/model/driver_features.hpp"

namespace winppd {

struct SettingRule {
  std::string_view directive;
  std::string_view expected;  ///< For a message about a bad value.
  std::optional<std::string> (*parse)(std::string_view text);
  std::string_view built_in;
  const DriverFeature* feature = nullptr;  ///< Gives it a job option, and a value from the PPD.
  bool top_level_only = false;
};

extern const std::array<SettingRule, 7> kSettingRules;

struct Setting {
  std::string value;   ///< As SettingRule::parse spells it.
  std::string source;  ///< "job option", "/etc/cups/winppd.conf:12", "PPD line 14", "Windows default"
};

/// By directive. Each source is applied beneath the ones before it, so the strongest comes first.
class Settings {
 public:
  void set(std::string_view directive, Setting setting) { settings_[directive] = std::move(setting); }
  void fill_from(const Settings& weaker) {
    settings_.insert(weaker.settings_.begin(), weaker.settings_.end());
  }
  void fill_from(const Model& ppd);
  /// The one source that overrides. Returns a complaint for each option that is bad or forbidden.
  std::vector<std::string> apply_job_options(const std::string& job_options);

  /// Falls back on the built-in value.
  [[nodiscard]] Setting get(std::string_view directive) const;
  [[nodiscard]] std::string value(std::string_view directive) const { return get(directive).value; }
  [[nodiscard]] bool is_on(std::string_view directive) const { return value(directive) == "yes"; }

 private:
  std::map<std::string_view, Setting> settings_;
};

}  // namespace winppd

#include "filter/settings/settings.hpp"

#include <fmt/core.h>

#include "attrs/base/unicode.hpp"
#include "attrs/library/job_options.hpp"
#include "filter/text/describe.hpp"

namespace winppd {
namespace {

constexpr std::string_view kSeconds = "a number of seconds from 0 to 2147483647";
constexpr std::string_view kYesOrNo = "yes or no";

std::optional<std::string> seconds(std::string_view text) { return parse_option(kJobTimeout, text); }

std::optional<std::string> yes_or_no(std::string_view text) {
  const auto on = parse_switch(text);
  if (!on) return std::nullopt;
  return *on ? "yes" : "no";
}

std::optional<std::string> mode(std::string_view text) {
  auto word = lower_case(text);
  if (!is_one_of(word, {"inject", "log", "off"})) return std::nullopt;
  return word;
}

std::optional<std::string> absolute_path(std::string_view text) {
  if (!text.starts_with('/')) return std::nullopt;
  return std::string(text);
}

}  // namespace

constexpr std::array<SettingRule, 7> kSettingRules{{
    {"Mode", "inject, log or off", mode, "inject"},
    {"JobTimeout", kSeconds, seconds, "0", &kJobTimeout},
    {"WaitTimeout", kSeconds, seconds, "300", &kWaitTimeout},
    {"ErrorHandler", kYesOrNo, yes_or_no, "yes", &kErrorHandler},
    {"LogJSON", kYesOrNo, yes_or_no, "no"},
    {"AllowJobOptions", kYesOrNo, yes_or_no, "yes"},
    {"CaptureDir", "an absolute path", absolute_path, WINPPD_CAPTURE_DIR, nullptr, true},
}};

void Settings::fill_from(const Model& ppd) {
  for (const auto& rule : kSettingRules) {
    if (rule.feature == nullptr) continue;
    const Value initial = initial_option(ppd, *rule.feature);
    settings_.try_emplace(rule.directive,
                          Setting{rule.parse(std::get<std::string>(initial.data)).value(),
                                  (initial.origin == Origin::Ppd ? "PPD " : "") + describe_origin(initial)});
  }
}

std::vector<std::string> Settings::apply_job_options(const std::string& job_options) {
  std::vector<std::string> complaints;
  const JobOptions options(job_options);
  for (const auto& rule : kSettingRules) {
    const auto text = rule.feature != nullptr ? options.find(rule.feature->job_option) : std::nullopt;
    if (!text) continue;
    if (!is_on("AllowJobOptions")) {
      complaints.push_back(fmt::format("job option {} is ignored: {} forbids it", rule.feature->job_option,
                                       get("AllowJobOptions").source));
    } else if (const auto parsed = rule.parse(*text)) {
      set(rule.directive, {*parsed, "job option"});
    } else {
      complaints.push_back(fmt::format("job option {} is ignored: \"{}\" is not {}", rule.feature->job_option,
                                       abbreviate(*text, 40), rule.expected));
    }
  }
  return complaints;
}

Setting Settings::get(std::string_view directive) const {
  if (const auto found = settings_.find(directive); found != settings_.end()) return found->second;
  const auto* rule = std::ranges::find(kSettingRules, directive, &SettingRule::directive);
  if (rule == kSettingRules.end()) throw std::logic_error("no such setting: " + std::string(directive));
  return {std::string(rule->built_in), rule->feature != nullptr ? "Windows default" : "built-in default"};
}

}  // namespace winppd

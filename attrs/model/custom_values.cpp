#include "attrs/model/custom_values.hpp"

#include <array>

#include "attrs/library/job_options.hpp"
#include "attrs/prepare/keywords.hpp"

namespace winppd {

bool has_custom_default(const Model& ppd, std::string_view feature) {
  const auto value = ppd.fact(std::string("Default").append(feature)).value;
  return (is_custom_value(value) || (value == "Custom" && !ppd.find_choice(feature, value))) &&
         ppd.fact(std::string("Custom").append(feature == "PageRegion" ? "PageSize" : feature), "True");
}

std::vector<std::string> custom_secrets(const Model& ppd, const std::string& job_options) {
  std::vector<std::string> secrets;
  const JobOptions options(job_options);
  for (const auto& entry : ppd.document().entries) {
    if (!entry.keyword.starts_with("ParamCustom") || !is_live(entry)) continue;
    const auto parts = words(entry.value);
    if (!is_one_of(parts.at(1), {"password", "passcode"})) continue;
    const std::string feature(without_prefix(entry.keyword, "ParamCustom"));
    const std::array values{ppd.fact("Default" + feature).value, options.find(feature.c_str()).value_or(""),
                            options.find((feature + "-default").c_str()).value_or("")};
    for (const auto value : values) {
      if (!is_custom_value(value)) continue;
      // Several values stand as {Name=value Other=value}.
      const JobOptions named(value.starts_with('{') ? std::string(value) : "");
      secrets.emplace_back(value.starts_with('{') ? named.find(std::string(entry.option).c_str()).value_or("")
                                                  : value.substr(value.find('.') + 1));
    }
  }
  std::erase(secrets, "");
  return secrets;
}

}  // namespace winppd

#include "cli/trial/job_options.hpp"

#include <array>

#include "attrs/base/strings.hpp"
#include "attrs/library/job_options.hpp"

namespace winppd::cli {

using Origin = TrialOption::Origin;

std::string_view origin_name(Origin origin) {
  constexpr std::array kNames{"typed", "lpoptions", "queue", "cupsd", "mapped"};
  return kNames.at(static_cast<std::size_t>(origin));
}

TrialOptions::TrialOptions(const std::string& typed) {
  for (const JobOptions parsed(typed); const auto& option : parsed.all())
    add(option.name, option.value, Origin::Typed);
}

void TrialOptions::add(std::string name, std::string value, Origin origin) {
  if (find(name) == nullptr) options_.push_back({std::move(name), std::move(value), origin});
}

const TrialOption* TrialOptions::find(std::string_view name) const {
  const auto found = std::ranges::find_if(
      options_, [&](const TrialOption& option) { return equal_ignoring_case(option.name, name); });
  return found != options_.end() ? &*found : nullptr;
}

void TrialOptions::add_defaults(const OptionValues& of_lp, const QueueDefaults& of_queue) {
  for (const auto& [name, value] : of_lp) {
    const auto reported = of_queue.reported.find(name);
    if (reported == of_queue.reported.end() || reported->second != value) {
      add(name, value, Origin::LpOptions);
    } else {
      add(name, value, of_queue.set.contains(name) ? Origin::Queue : Origin::Server);
    }
  }
  for (const auto& [name, value] : of_queue.set) add(name, value, Origin::Queue);
}

void TrialOptions::add_mapped(const std::string& for_filters) {
  for (const JobOptions parsed(for_filters); const auto& option : parsed.all()) {
    if (!starts_with_one_of(option.name, {"job-", "time-at-", "date-time-at-", "document-", "number-of-"}))
      add(option.name, option.value, Origin::Mapped);
  }
}

OptionValues TrialOptions::to_send() const {
  OptionValues values;
  for (const auto& [name, value, origin] : options_) {
    if (!starts_with_one_of(lower_case(name),
                            {"job-hold-until", "job-sheets", "job-cancel-after", "notify-"}))
      values.emplace(name, value);
  }
  return values;
}

}  // namespace winppd::cli

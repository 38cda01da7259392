#include "parity/notices/job_options.hpp"

#include <array>

#include "attrs/base/strings.hpp"
#include "attrs/library/job_options.hpp"
#include "parity/jobs/lp_options.hpp"
#include "parity/options/cups_options.hpp"

namespace winppd {

using From = TrialOption::Origin;

std::string_view origin_name(From origin) {
  constexpr std::array kNames{"typed", "lpoptions", "queue", "cupsd", "mapped"};
  return kNames.at(static_cast<std::size_t>(origin));
}

std::string options_text(const OptionValues& options) {
  std::string text;
  for (const auto& [name, value] : options) text += job_option(name, value) + ' ';
  return text;
}

TrialOptions::TrialOptions(const std::string& typed) {
  for (const JobOptions parsed(typed); const auto& option : parsed.all()) {
    const bool is_enum = is_one_of(option.name, {"finishings", "print-quality", "orientation-requested"}) &&
                         is_letter(*option.value);
    add(option.name, is_enum ? standard_value(option.name, option.value) : option.value, From::Typed);
  }
}

void TrialOptions::add(std::string name, std::string value, From origin) {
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
      add(name, value, From::LpOptions);
    } else {
      add(name, value, of_queue.set.contains(name) ? From::Queue : From::Server);
    }
  }
  for (const auto& [name, value] : of_queue.set) add(name, value, From::Queue);
}

void TrialOptions::set(const std::string& name, const std::string& value, From origin) {
  std::erase_if(options_, [&](const TrialOption& option) { return equal_ignoring_case(option.name, name); });
  if (!value.empty()) add(name, value, origin);
}

TrialOptions TrialOptions::without(From origin) const {
  TrialOptions rest = *this;
  std::erase_if(rest.options_, [&](const TrialOption& option) { return option.origin == origin; });
  return rest;
}

bool TrialOptions::is_typed(std::string_view name) const {
  return find(name) != nullptr && find(name)->origin == From::Typed;
}

void TrialOptions::add_mapped(std::string for_filters) {
  is_mapped_ = true;
  // CUPS 2.4.17 to 2.4.19 do not escape spaces, so the rest of a value would pass for an option.
  for (const auto& [name, value, origin] : options_) {
    const auto escaped = job_option(name, value);
    for_filters = replace_all(std::move(for_filters), replace_all(escaped, "\\ ", " "), escaped);
  }
  for (const JobOptions parsed(for_filters); const auto& option : parsed.all()) {
    if (!starts_with_one_of(option.name, {"job-", "time-at-", "date-time-at-", "document-", "number-of-"}))
      add(option.name, option.value, From::Mapped);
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

}  // namespace winppd

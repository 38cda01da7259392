#include "filter/accounts/queue_template.hpp"

#include <fmt/core.h>

#include "attrs/base/file.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/library/job_options.hpp"
#include "attrs/prepare/limits.hpp"
#include "filter/accounts/private_file.hpp"
#include "filter/job_attributes.hpp"

namespace winppd {
namespace {

std::vector<std::string> features_marked_for(const Job& job) try {
  return marked_features(read_up_to(File::open(job.ppd).get(), limits::kBytes));
} catch (const std::system_error&) {
  return {};  // No filter can have taken a marker from it either.
}

bool is_the_servers_own(const Job& job) {
  // Such as a query for the supplies.
  return job.content_type == "application/vnd.cups-command" || job.template_use == Job::Template::LeftOut;
}

}  // namespace

bool has_template(const Job& job) {
  return !is_the_servers_own(job) && may_exist(template_path(job.server_root, job.queue));
}

QueueTemplate::QueueTemplate(const Job& job, Use use) : job_(job) {
  if (is_the_servers_own(job)) return;
  try {
    if (use == Use::Yes && has_template(job)) {
      const auto path = template_path(job.server_root, job.queue);
      values_.emplace(job, template_.emplace(read_private_file(path).value_or(""), path));
    }
  } catch (const std::runtime_error& error) {
    fault_ = error.what();
  }
  try {
    read_options(features_marked_for(job));
  } catch (const std::runtime_error& error) {
    if (!job.is_raw()) throw Withheld(error.what());
    fault_ = error.what();
  }
}

void QueueTemplate::read_options(const std::vector<std::string>& marked) {
  const auto lines = template_ ? template_->options() : std::vector<JobTemplate::OptionLine>();
  if (marked.empty() && lines.empty()) return;
  const Model ppd = read_queue_ppd(job_);
  for (const auto& line : lines) {
    const auto options = options_for(ppd, *template_, line);
    for (std::size_t i = 0; i < options.size(); ++i)
      settings_.push_back({options[i], line, i, options.size()});
  }
  for (const auto& feature : marked) {
    if (std::ranges::none_of(settings_, [&](const Setting& one) { return one.option.keyword() == feature; }))
      settings_.push_back({VendorOption::named(ppd, feature).front()});
  }
  for (auto& setting : settings_) add_rules(setting);
  rules_.is_for_postscript = ppd.gets_postscript();
  if (!job_.is_raw()) rules_.before_first_page = [this] { require_options(); };
}

void QueueTemplate::add_rules(Setting& setting) {
  const VendorOption& option = setting.option;
  // A dialog sends the default, which is the marker.
  if (const JobOptions options(job_.options); const auto typed = options.find(option.keyword().c_str())) {
    if (!option.is_marker(*typed)) setting.typed = *typed;
  }
  setting.is_in_job = setting.typed && option.is_listed(*setting.typed) && !job_.is_raw();
  for (const auto& place : option.places()) {
    const auto replacement = [this, &setting, &place] {
      setting.is_in_job = setting.is_in_job || place.is_heeded;
      return setting.option.line_with(place, value_of(setting));
    };
    const bool is_value = place.holds == VendorOption::Place::Holds::Value;
    rules_.lines.push_back({option.line_with_marker(place), place.behind, !is_value, replacement});
    if (is_value && setting.typed && option.why_unfit(*setting.typed).empty())
      rules_.lines.push_back({option.line_with(place, *setting.typed), place.behind, !is_value, replacement});
  }
}

void QueueTemplate::refuse(const Setting& setting, std::string_view why) const {
  const auto place = setting.line ? fmt::format("{}:{}: ", template_->file(), setting.line->line) : "";
  throw Withheld(fmt::format("{}{} {}", place, setting.option.keyword(), why));
}

std::string QueueTemplate::value_from_template(const Setting& setting) {
  if (!fault_.empty()) throw Withheld(fault_);
  if (!setting.line)
    refuse(setting,
           fmt::format("has a marker as its default, but no template in use sets it; run `winppd enable {}`",
                       job_.queue));
  const auto is_typed_sibling = [&](const Setting& other) {
    return other.typed && other.line && other.line->line == setting.line->line;
  };
  if (std::ranges::any_of(settings_, is_typed_sibling))
    refuse(setting, "is missing; give each digit of the code, or none");
  try {
    auto value = values_->option_value(*setting.line);
    if (setting.digits == 1) return value;
    if (value.size() != setting.digits)
      refuse(setting, fmt::format("takes a code of {} digits, which that of {} is not", setting.digits,
                                  abbreviate(job_.user, 64)));
    return value.substr(setting.digit, 1);
  } catch (const std::runtime_error& error) {
    throw Withheld(error.what());
  }
}

const std::string& QueueTemplate::value_of(Setting& setting) {
  if (setting.value) return *setting.value;
  const VendorOption& option = setting.option;
  auto value = setting.typed ? *setting.typed : value_from_template(setting);
  const auto whose = setting.typed ? "the job's own" : "that of " + abbreviate(job_.user, 64);
  const bool is_meant_off =
      !setting.line || (setting.line->fixed_value && option.means_no_code(*setting.line->fixed_value));
  if (option.means_no_code(value) && !is_meant_off)
    refuse(setting,
           fmt::format("needs a code, and {} turns it off; print it again without that option", whose));
  const bool is_typed_choice = setting.typed && option.is_listed(value);
  if (const auto allowed = option.why_unfit(value); !allowed.empty() && !is_typed_choice)
    refuse(setting, fmt::format("takes {}, which {} is not", allowed, whose));
  return setting.value.emplace(std::move(value));
}

std::vector<std::string> QueueTemplate::option_values() {
  std::vector<std::string> values;
  for (auto& setting : settings_) values.push_back(value_of(setting));
  return values;
}

void QueueTemplate::require_options() {
  for (auto& setting : settings_) {
    if (!setting.line && !setting.is_in_job) continue;
    value_of(setting);
    if (setting.is_in_job) continue;
    refuse(setting,
           job_.is_raw()
               ? "has no place in a raw job; print it again without -o raw"
               : fmt::format("has no place in what the driver sends; run `winppd status {}`", job_.queue));
  }
}

const AddedLines& QueueTemplate::lines() {
  if (!fault_.empty()) throw Withheld(fault_);
  try {
    if (!lines_) lines_ = values_ ? values_->lines() : AddedLines();
    return *lines_;
  } catch (const std::runtime_error& error) {
    throw Withheld(error.what());
  }
}

}  // namespace winppd

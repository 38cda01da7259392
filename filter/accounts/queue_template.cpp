#include "filter/accounts/queue_template.hpp"

#include <fmt/core.h>

#include "attrs/base/file.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/library/job_options.hpp"
#include "attrs/prepare/limits.hpp"
#include "filter/accounts/private_file.hpp"
#include "filter/queue_ppd.hpp"
#include "filter/text/vocabulary.hpp"

namespace winppd {
namespace {

std::string ppd_text_of(const Job& job) try {
  return read_up_to(File::open(job.ppd).get(), limits::kBytes);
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
      for (const auto& name : template_->conditions()) {
        if (!values_->has(name)) template_->drop_sections_with(name);
      }
    }
  } catch (const std::runtime_error& error) {
    fault_ = error.what();
  }
  const auto ppd = ppd_text_of(job);
  read_pin(ppd);
  try {
    read_options(marked_features(ppd));
    if (!job.is_raw()) refuse_strange_markers(ppd);
  } catch (const std::runtime_error& error) {
    if (!job.is_raw()) throw Withheld(error.what());
    fault_ = error.what();
  }
}

void QueueTemplate::read_pin(std::string_view ppd) {
  if (!contains(job_.options, "job-password")) return;
  const JobOptions options(job_.options);
  if (options.find("job-password").value_or("").empty()) return;
  const bool is_taken = template_ && template_->uses("job-password");
  pin_ = is_taken || contains(ppd, kOffersPin) ? Pin::Sent : Pin::Ignored;
  if (pin_ == Pin::Ignored) return;
  if (!fault_.empty()) throw Withheld(fault_);
  if (!is_taken)
    throw Withheld(
        fmt::format("the job has a PIN, but no template in use sends it; run `winppd fix {} --pin`",
                    shell_word(job_.queue)));
  if (options.find("job-password-encryption").value_or("none") != "none")
    throw Withheld(
        "the job's PIN is encrypted, and the printer needs its digits; print it again with a plain PIN");
  if (job_.is_raw()) throw Withheld("a raw job cannot be locked with a PIN; print it again without -o raw");
  lines();
}

// A dialog sends a queue's defaults along, and the job may then be moved to another queue.
void QueueTemplate::refuse_strange_markers(std::string_view ppd) const {
  if (!contains(job_.options, kMarkerDigits)) return;
  for (const JobOptions options(job_.options); const auto& typed : options.all()) {
    const auto is_its_own = [&](const Setting& one) {
      return equal_ignoring_case(one.option.keyword(), typed.name);
    };
    if (without_prefix(typed.value, "Custom.") == kMarkerDigits &&
        std::ranges::none_of(settings_, is_its_own) && contains(ppd, fmt::format("*Custom{} ", typed.name)))
      throw Withheld(
          fmt::format("its {0} is the placeholder of a queue with accounts, which this queue does not fill; "
                      "run `lp -i {1} -o {0}=None`",
                      typed.name, job_.id));
  }
}

std::string QueueTemplate::payer() const {
  for (const auto& setting : settings_) {
    const bool is_code =
        setting.line && !(setting.line->fixed_value && is_switch(*setting.line->fixed_value));
    if (is_code && setting.typed && setting.value) return "the job's option " + setting.option.keyword();
  }
  return values_ ? values_->payer() : "";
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
                       shell_word(job_.queue)));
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
  if (setting.typed && equal_ignoring_case(value, "Custom"))
    refuse(setting,
           "is set to Custom with no value; print it again with Custom.CODE, or without that option");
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
    refuse(setting, job_.is_raw()
                        ? "has no place in a raw job; print it again without -o raw"
                        : fmt::format("has no place in what the driver sends; run `winppd status {}`",
                                      shell_word(job_.queue)));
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

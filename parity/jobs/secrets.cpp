#include "parity/jobs/secrets.hpp"

#include "attrs/library/job_options.hpp"
#include "attrs/model/custom_values.hpp"
#include "attrs/prepare/keywords.hpp"
#include "filter/accounts/surroundings.hpp"
#include "parity/jobs/privacy.hpp"
#include "parity/jobs/windows_job.hpp"

namespace winppd {
namespace {

// A custom value is in the block's code, and not in its option.
bool has_secret_code(std::string_view feature, std::string_view option) {
  return is_secret_key(feature) && (!is_switch(option) || feature.starts_with("Custom"));
}

// A long number is the secret also behind letters, as in an option's name.
bool is_whole_secret(std::string_view text, std::size_t start, std::string_view secret) {
  constexpr std::size_t kShortestNumber = 4;
  const auto is_digit_at = [&](std::size_t at) { return at < text.size() && is_digit(text[at]); };
  return stands_alone(text, start, secret.size()) ||
         (secret.size() >= kShortestNumber && std::ranges::all_of(secret, is_digit) &&
          !is_digit_at(start - 1) && !is_digit_at(start + secret.size()));
}

}  // namespace

bool is_secret(std::string_view key, std::string_view value) {
  return !is_switch(value) && std::ranges::any_of(words(key), is_secret_key);
}

bool stands_alone(std::string_view text, std::size_t start, std::size_t length) {
  const auto is_inside = [&](std::size_t at) {
    return at < text.size() && (is_letter(text[at]) || is_digit(text[at]));
  };
  return !is_inside(start - 1) && !is_inside(start + length);
}

// Also as hex, and word by word, since lines are respelled on their way. A digit or two is masked by its key
// alone, or every number would be.
void Secrets::learn(std::string_view secret) {
  constexpr std::size_t kShortest = 3;
  constexpr std::size_t kMostKnown = 2'000;
  auto forms = words(secret);
  const auto hex = to_hex(secret);
  forms.push_back(secret);
  if (secret.size() >= kShortest) forms.emplace_back(hex);
  for (const auto form : forms) {
    if (form.size() >= kShortest && !is_switch(form) && !contains(form, kMask) && known_.size() < kMostKnown)
      known_.insert(lower_case(form));
  }
}

void Secrets::learn_from_text(std::string_view text) {
  for (const auto& value : all_values_in(text)) {
    if (!is_secret(value.key, value.raw)) continue;
    learn(value.raw);
    learn(value.text());
  }
}

void Secrets::learn_from_option(std::string_view key, std::string_view value) {
  if (!is_secret(key, value)) return;
  if (value.starts_with('{')) {
    for (const JobOptions named{std::string(value)}; const auto& option : named.all()) learn(option.value);
  } else {
    learn(is_custom_value(value) ? value.substr(value.find('.') + 1) : value);
  }
}

void Secrets::learn_from(const DeviceControl& job) {
  std::string_view line_before;
  for (const auto& piece : job.pieces) {
    learn_from_text(piece.code);
    learn_from_text(piece.value);
    if (piece.part == Part::Feature || piece.part == Part::Setting)
      learn_from_option(piece.name, piece.value);
    // An operator's operands may stand on the line before it.
    const bool lacks_operands = piece.part == Part::Code && values_in(piece.value).empty();
    const auto code = lacks_operands ? std::string(line_before) + '\n' + piece.value : piece.code;
    for (const auto& value : values_in(code)) {
      const bool is_string = value.form == LineValue::Form::String;
      if (is_secret(value.key, value.raw) ||
          (is_string && value.key.empty() && has_secret_code(piece.name, piece.value)))
        learn(value.raw);
    }
    line_before = piece.part == Part::Code ? std::string_view(piece.value) : "";
  }
}

Secrets Secrets::with(const std::vector<std::string>& values) const {
  Secrets all = *this;
  for (const auto& value : values) {
    all.learn(value);
    if (!value.empty()) all.known_.insert(lower_case(value));
  }
  return all;
}

Secrets Secrets::with(const std::vector<DeviceControl>& jobs) const {
  Secrets all = *this;
  for (const auto& job : jobs) all.learn_from(job);
  return all;
}

Secrets Secrets::with(const Model& ppd, const std::string& job_options) const {
  Secrets all = with(custom_secrets(ppd, job_options));
  for (const JobOptions options(job_options); const auto& option : options.all())
    all.learn_from_option(replace_all(option.name, "-default", ""), option.value);
  for (const auto& feature : ppd.features()) {
    if (feature.default_entry != nullptr)
      all.learn_from_option(feature.keyword, feature.default_entry->value);
    if (const auto custom = ppd.fact(std::string("Default").append(feature.keyword)).value;
        is_custom_value(custom))
      all.learn_from_option(feature.keyword, custom);
  }
  for (const auto* keyword : {"JCLBegin", "JCLToPSInterpreter", "JCLEnd"})
    all.learn_from_text(wrapper_text(ppd, keyword));
  return all;
}

std::string Secrets::text(std::string_view text) const {
  if (shown) return std::string(text);
  auto masked = with_values_replaced(text, is_secret_key, kMask);
  auto lower = lower_case(masked);
  for (const auto& secret : known_) {
    for (auto at = lower.find(secret); at != std::string::npos; at = lower.find(secret, at + 1)) {
      if (!is_whole_secret(lower, at, secret)) continue;
      for (auto* spelling : {&masked, &lower}) spelling->replace(at, secret.size(), kMask);
      at += kMask.size() - 1;
    }
  }
  return masked;
}

std::string Secrets::value(std::string_view key, std::string_view value) const {
  return !shown && is_secret(key, value) ? std::string(kMask) : text(value);
}

std::vector<Mismatch> Secrets::in(std::vector<Mismatch> mismatches) const {
  for (auto& [subject, a, b] : mismatches) {
    if (subject.aspect == Aspect::Order || subject.aspect == Aspect::Place) continue;
    for (auto* side : {&a, &b}) {
      if (*side) **side = value(subject.key, **side);
    }
    subject.option = value(subject.key, subject.option);
  }
  return mismatches;
}

DeviceControl Secrets::in(DeviceControl job) const {
  for (auto& piece : job.pieces) {
    const bool is_hidden = !shown && !piece.code.empty() && has_secret_code(piece.name, piece.value);
    piece.code = is_hidden ? std::string(kMask) : text(piece.code);
    piece.value = value(piece.name, piece.value);
  }
  return job;
}

}  // namespace winppd

#include "parity/like/line_rules.hpp"

#include "filter/stream/job_control.hpp"
#include "parity/jobs/privacy.hpp"

namespace winppd {
namespace {

// Without what its strings say, where a title could pass for a command.
std::string without_strings(std::string_view line) {
  std::string result;
  const auto* copied = line.begin();
  for (const auto& value : values_in(line)) {
    if (value.form == LineValue::Form::Bare || value.raw.begin() < copied) continue;
    result.append(copied, value.raw.begin());
    copied = value.raw.end();
  }
  return result.append(copied, line.end());
}

bool is_turned_off(std::string_view line) {
  const auto values = values_in(line);
  const auto last = lower_case(line.starts_with('*') || values.empty() ? std::string(words(line).back())
                                                                       : values.back().text());
  return is_off(last) || is_one_of(last, {"normal", "public", "print"});
}

}  // namespace

bool is_known_command(std::string_view line) {
  // With this object, HP's drivers give the job's time.
  return !is_pjl(line) ||
         is_one_of(pjl_command(line), {"SET", "COMMENT", "JOB", "JOBNAME", "EOJ", "ENTER", "RESET"}) ||
         holds_job(line) || (pjl_command(line) == "DMINFO" && contains(line, "\"0400040101020D"));
}

bool changes_printer_for_good(std::string_view line) {
  const auto command = pjl_command(line);
  if (is_one_of(command, {"DEFAULT", "INITIALIZE", "DMCMD", "RNVRAM", "WNVRAM"}) || command.starts_with("FS"))
    return true;
  const auto code = without_strings(line);
  if (command == "SET") return meaning_of(code).has(kPermanent);
  return command.empty() && !line.starts_with('%') &&
         (meaning_of(code).has(kPermanent) || has_word(replace_all(code, "/file", ""), "file"));
}

bool is_decided_by_job(std::string_view line) {
  const bool has_operators = line.starts_with("%%BeginFeature") || !(line.starts_with('%') || is_pjl(line));
  const auto decides = [](std::string_view name) { return meaning_of(name).has(kJobDecides); };
  if (const auto markup = markup_in(line);
      !markup.empty() && decides(first_word(markup.substr(0, markup.find('>')))))
    return true;
  return std::ranges::any_of(values_in(line), decides, &LineValue::key) ||
         (has_operators && std::ranges::any_of(words(without_strings(line)), decides));
}

std::string_view setting_of_one_job(std::string_view line) {
  for (const auto& value : values_in(line)) {
    const auto topic = meaning_of(value.key).topic;
    if (topic == Topic::Colour || topic == Topic::Finishing) return value.key;
  }
  return {};
}

bool holds_job(std::string_view line) {
  const auto meaning = meaning_of(line);
  return (meaning.has(kHolds) || (meaning.has(kJobKind) && meaning.has(kKeeps))) && !is_turned_off(line);
}

bool needs_a_pin(std::string_view line) { return holds_job(line) && meaning_of(line).has(kNeedsPin); }

bool has_word(std::string_view text, std::string_view word) {
  const auto upper = upper_case(text);
  const auto wanted = upper_case(word);
  for (auto at = upper.find(wanted); at != std::string::npos && !word.empty();
       at = upper.find(wanted, at + 1)) {
    if (stands_alone(text, at, word.size())) return true;
  }
  return false;
}

bool is_asked_for(const Example& example, std::string_view line) {
  return std::ranges::any_of(example.keys_to_take,
                             [&](const std::string& key) { return has_word(line, key); });
}

bool may_take_secret(const Example& example, std::string_view line) {
  return example.keep_secrets || is_asked_for(example, line);
}

}  // namespace winppd

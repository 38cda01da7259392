#include "parity/like/line_rules.hpp"

#include "filter/stream/job_control.hpp"
#include "filter/text/secret_keys.hpp"
#include "parity/jobs/line_values.hpp"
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
  return is_one_of(last, {"", "off", "false", "none", "no", "0", "normal", "public", "print"});
}

}  // namespace

std::string pjl_command(std::string_view line) {
  if (!is_pjl(line)) return {};
  const auto word = first_word(line.substr(4));
  return upper_case(word.substr(0, word.find('=')));
}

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
  if (command == "SET") return mentions(code, {"SERVICEMODE", "CPLOCK", "DISKLOCK", "NVRAM"});
  return command.empty() && !line.starts_with('%') &&
         mentions(code, {"EXITSERVER", "STARTJOB", "SETSYSTEMPARAMS", "SETDEVPARAMS", "DELETEFILE",
                         "RENAMEFILE", "INITIALIZEDISK", "DEVFORMAT", " FILE ", ") FILE", ")FILE", "FRPO"});
}

bool is_decided_by_job(std::string_view line) {
  std::string names = line.starts_with('%') || is_pjl(line) ? "" : without_strings(line);
  if (line.starts_with("%%BeginFeature")) names = without_strings(line);
  for (const auto& value : values_in(line)) names += ' ' + letters_of(value.key);
  return mentions(
      names, {"PLEX", "BINDING", "SIDES", "SIDED", "TUMBLE", "COPIES", "QTY", "COPYCOUNT", "COLLATE", "TRAY",
              "INPUTSLOT", "MANUALFEED", "MEDIA", "PAPER", "PAGESIZE", "ORIENTATION"});
}

bool holds_job(std::string_view line) {
  const auto text = replace_all(upper_case(line), "THRESHOLD", "");
  const bool saves = mentions(text, {"DISPOSITION", "JOBTYPE"}) &&
                     mentions(text, {"SAVE", "STORE", "DELAY", "SAMPLE", "PRIVATE", "LOCKED"});
  return (saves ||
          mentions(text, {"HOLD", "SECUREJOB", "SECUREPRINT", "SECURE_PRINT", "TYPE SECURE", "TYPE: SECURE",
                          "TYPE=SECURE", "LOCKEDPRINT", "PRIVATEPRINT", "PINPRNT", "STOREJOB", "STOREDJOB",
                          "JOBSTORAGE", "PROOF", "RETENTION", "DOCSERVER", "USERBOX"})) &&
         !is_turned_off(line);
}

bool needs_a_pin(std::string_view line) {
  return holds_job(line) && mentions(line, {"SECURE", "PRIVATE", "LOCKED"});
}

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

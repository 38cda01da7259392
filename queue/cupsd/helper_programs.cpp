#include "queue/cupsd/helper_programs.hpp"

#include <grp.h>
#include <pwd.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <set>
#include <system_error>

#include "attrs/base/decimal.hpp"
#include "attrs/base/strings.hpp"
#include "attrs/prepare/limits.hpp"

namespace winppd {
namespace {

struct Answer {
  bool is_success;
  std::string text;
};

// An empty environment gets its messages in English.
Answer ask(std::string_view command_line, const File& input) {
  constexpr int kNotStarted = 127;
  constexpr unsigned kMostSeconds = 120;
  const auto account = account_in_place_of_root();
  const auto parts = words(command_line);
  std::vector<std::string> command(parts.begin(), parts.end());
  const auto arguments = pointers_to(command);
  const std::array<char*, 1> environment{};
  const File output = File::in_memory();
  input.rewind();
  const pid_t child = fork();
  if (child < 0) throw_errno("cannot start a process");
  if (child == 0) {
    alarm(kMostSeconds);
    if (dup2(input.get(), STDIN_FILENO) >= 0 && dup2(output.get(), STDOUT_FILENO) >= 0 &&
        dup2(output.get(), STDERR_FILENO) >= 0 && (!account || account->assume()))
      execvpe(arguments[0], arguments.data(), environment.data());
    _exit(kNotStarted);
  }
  int status = 0;
  if (waitpid(child, &status, 0) < 0) throw_errno("cannot wait");
  if (WIFEXITED(status) && WEXITSTATUS(status) == kNotStarted)
    throw std::system_error(ENOENT, std::generic_category());
  output.rewind();
  return {status == 0, read_up_to(output.get(), limits::kBytes)};
}

}  // namespace

bool Account::assume() const { return setgroups(0, nullptr) == 0 && setgid(group) == 0 && setuid(user) == 0; }

std::optional<Account> account_in_place_of_root() {
  if (geteuid() != 0) return std::nullopt;
  for (const char* name : {"lp", "nobody"}) {
    if (const passwd* found = getpwnam(name); found != nullptr && found->pw_uid != 0)
      return Account{found->pw_uid, found->pw_gid};
  }
  throw std::system_error(ESRCH, std::generic_category(), "there is no user lp to run it as");
}

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers(texts.size() + 1);
  std::ranges::transform(texts, pointers.begin(), [](std::string& text) { return text.data(); });
  return pointers;
}

std::vector<std::array<double, 2>> page_sizes_of_pdf(const File& pdf) try {
  const auto answer = ask("pdfinfo -l -1 -", pdf);
  // The document's title comes first, and may look like any line.
  const auto lines = lines_of(std::string_view(answer.text).substr(answer.text.rfind("\nPages:") + 1));
  std::vector<std::array<double, 2>> sizes;
  for (const auto line : lines) {
    const auto parts = words(line.substr(line.find(':') + 1));
    if (!answer.is_success || !line.starts_with("Page ") || parts.size() < 3 || parts[1] != "x") continue;
    sizes.push_back({Decimal::parse(parts[0]).value_or(Decimal()).approximate(),
                     Decimal::parse(parts[2]).value_or(Decimal()).approximate()});
  }
  return sizes;
} catch (const std::system_error&) {
  return {};
}

std::vector<Diagnostic> cupstestppd_warnings(std::string_view ppd, const std::string& name) {
  std::string text;
  try {
    auto answer = ask("cupstestppd -I filters -", File::in_memory(ppd));
    if (answer.is_success) return {};
    text = std::move(answer.text);
  } catch (const std::system_error& error) {
    return {{"cupstestppd", name, 0,
             "the result was not checked, since cupstestppd did not run: " + error.code().message()}};
  }
  std::vector<Diagnostic> warnings;
  const std::string start = "cupstestppd will fail the result: ";
  constexpr std::size_t kMostReasons = 10;
  std::set<std::string_view> reasons;
  for (auto line : lines_of(text)) {
    if (take_word(line) == "**FAIL**" && reasons.insert(trim(line)).second && reasons.size() <= kMostReasons)
      warnings.push_back({"cupstestppd", name, 0, start + std::string(trim(line))});
  }
  if (reasons.size() > kMostReasons)
    warnings.push_back(
        {"cupstestppd", name, 0, "and for " + counted(reasons.size() - kMostReasons, "more reason")});
  if (warnings.empty()) warnings.push_back({"cupstestppd", name, 0, start + "it gave no reason"});
  return warnings;
}

}  // namespace winppd

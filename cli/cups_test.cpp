#include "cli/cups_test.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <memory>
#include <set>
#include <system_error>

#include "attrs/base/file.hpp"
#include "attrs/base/strings.hpp"
#include "attrs/prepare/limits.hpp"

namespace winppd::cli {
namespace {

// Answers whether the PPD passed. An empty environment gets its messages in English.
bool run_cupstestppd(const File& ppd, const File& report) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  const std::unique_ptr<posix_spawn_file_actions_t, int (*)(posix_spawn_file_actions_t*)> owner(
      &actions, posix_spawn_file_actions_destroy);
  posix_spawn_file_actions_adddup2(&actions, ppd.get(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, report.get(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, report.get(), STDERR_FILENO);
  std::array<std::string, 4> command{"cupstestppd", "-I", "filters", "-"};
  const std::array<char*, 5> arguments{command[0].data(), command[1].data(), command[2].data(),
                                       command[3].data()};
  const std::array<char*, 1> environment{};
  pid_t child = 0;
  if (const int error =
          posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environment.data()))
    throw std::system_error(error, std::generic_category());
  int status = 0;
  if (waitpid(child, &status, 0) < 0) throw_errno("cannot wait");
  return status == 0;
}

}  // namespace

std::vector<Diagnostic> cupstestppd_warnings(std::string_view ppd, const std::string& name) {
  std::string text;
  try {
    const File report = File::in_memory();
    if (run_cupstestppd(File::in_memory(ppd), report)) return {};
    report.rewind();
    text = read_up_to(report.get(), limits::kBytes);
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

}  // namespace winppd::cli

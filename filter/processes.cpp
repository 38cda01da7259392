#include "filter/processes.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "attrs/base/file.hpp"
#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

// Empty for a process that has gone.
std::string fact_of(pid_t process, std::string_view name) {
  constexpr std::size_t kEnough = 4096;
  const File file(open(fmt::format("/proc/{}/{}", process, name).c_str(), O_RDONLY | O_CLOEXEC));
  std::string text(kEnough, '\0');
  text.resize(static_cast<std::size_t>(std::max<ssize_t>(read(file.get(), text.data(), text.size()), 0)));
  return text;
}

}  // namespace

std::optional<std::vector<pid_t>> children_of(pid_t parent) {
  std::vector<pid_t> children;
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc", error), end; entry != end; entry.increment(error)) {
    const std::string name = entry->path().filename();
    if (!is_digit(name.front())) continue;
    const auto status = fact_of(std::stoi(name), "stat");
    const auto fields = words(std::string_view(status).substr(status.rfind(')') + 1));
    if (fields.size() > 1 && fields[1] == std::to_string(parent)) children.push_back(std::stoi(name));
  }
  return error ? std::nullopt : std::optional(children);
}

// cupsdContinueJob() starts the backend beside the filters, with the same job ID and user as arguments.
bool backend_may_be_running(const Job& job) {
  if (fact_of(getppid(), "cmdline").empty()) return true;
  const auto children = children_of(getppid());
  const auto arguments = fmt::format("{0}{1}{0}{2}{0}", '\0', job.id, job.user);
  return !children || std::ranges::any_of(*children, [&](pid_t child) {
    return child != getpid() && contains(fact_of(child, "cmdline"), arguments);
  });
}

}  // namespace winppd

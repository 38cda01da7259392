#include "filter/backend_process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "attrs/base/file.hpp"
#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

// Empty for a process that has gone.
std::string fact_of(std::string_view process, std::string_view name) {
  constexpr std::size_t kEnough = 4096;
  const File file(open(fmt::format("/proc/{}/{}", process, name).c_str(), O_RDONLY | O_CLOEXEC));
  std::string text(kEnough, '\0');
  text.resize(static_cast<std::size_t>(std::max<ssize_t>(read(file.get(), text.data(), text.size()), 0)));
  return text;
}

bool is_child_of(std::string_view process, std::string_view parent) {
  const auto status = fact_of(process, "stat");
  const auto fields = words(std::string_view(status).substr(status.rfind(')') + 1));
  return fields.size() > 1 && fields[1] == parent;
}

}  // namespace

// cupsdContinueJob() starts the backend beside the filters, with the same job ID and user as arguments.
bool backend_may_be_running(const Job& job) {
  const auto cupsd = std::to_string(getppid());
  if (fact_of(cupsd, "cmdline").empty()) return true;
  const auto arguments = fmt::format("{0}{1}{0}{2}{0}", '\0', job.id, job.user);
  std::error_code error;
  for (std::filesystem::directory_iterator entry("/proc", error), end; entry != end; entry.increment(error)) {
    const std::string process = entry->path().filename();
    if (is_digit(process.front()) && process != std::to_string(getpid()) && is_child_of(process, cupsd) &&
        contains(fact_of(process, "cmdline"), arguments))
      return true;
  }
  return static_cast<bool>(error);
}

}  // namespace winppd

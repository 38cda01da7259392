#include "filter/log.hpp"

#include <array>
#include <climits>
#include <cstdio>
#include <utility>

#include "attrs/base/unicode.hpp"
#include "filter/job.hpp"

namespace winppd {
namespace {

std::string line_of(std::string_view message) {
  return "winppd: " + abbreviate(printable(message), Log::kLongestMessage);
}

}  // namespace

Log Log::for_cups() {
  // cups-filters 2 write each line in pieces, and a message that lands inside one is lost.
  const std::string start = environment("SOFTWARE").starts_with("CUPS/") ? "\n" : "";
  return Log([start](Level level, const std::vector<std::string>& lines) {
    constexpr std::array kPrefixes{"DEBUG: ", "INFO: ", "NOTICE: ", "WARNING: ", "ERROR: ", "PAGE: "};
    // Each write wakes cupsd. All of a job's filters share the pipe, which keeps PIPE_BUF bytes together.
    std::string block = start;
    for (const auto& text : lines) {
      const auto line = kPrefixes.at(static_cast<std::size_t>(level)) + text + '\n';
      if (block.size() + line.size() > PIPE_BUF) std::fputs(std::exchange(block, start).c_str(), stderr);
      block += line;
    }
    std::fputs(block.c_str(), stderr);
  });
}

void Log::debug_all(std::vector<std::string> messages) const {
  for (auto& message : messages) message = line_of(message);
  sink_(Level::Debug, messages);
}

void Log::say(Level level, std::string_view message) const { sink_(level, {line_of(message)}); }

}  // namespace winppd

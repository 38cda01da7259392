#include "filter/log.hpp"

#include <array>
#include <climits>
#include <cstdio>
#include <utility>

#include "attrs/base/unicode.hpp"

namespace winppd {
namespace {

std::string line_of(std::string_view message) {
  return "winppd: " + abbreviate(printable(message), Log::kLongestMessage);
}

}  // namespace

Log Log::for_cups() {
  return Log([](Level level, const std::vector<std::string>& lines) {
    constexpr std::array kPrefixes{"DEBUG: ", "INFO: ", "NOTICE: ", "WARNING: ", "ERROR: ", "PAGE: "};
    // Each write wakes cupsd. All of a job's filters share the pipe, which keeps PIPE_BUF bytes together.
    std::string block;
    for (const auto& text : lines) {
      const auto line = kPrefixes.at(static_cast<std::size_t>(level)) + text + '\n';
      if (block.size() + line.size() > PIPE_BUF) std::fputs(std::exchange(block, {}).c_str(), stderr);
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

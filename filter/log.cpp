#include "filter/log.hpp"

#include <array>
#include <cstdio>

#include "attrs/base/unicode.hpp"

namespace winppd {

Log Log::for_cups() {
  return Log([](Level level, const std::string& line) {
    constexpr std::array kPrefixes{"DEBUG: ", "INFO: ", "NOTICE: ", "WARNING: ", "ERROR: ", "PAGE: "};
    // One write, since all of a job's filters share the pipe.
    std::fputs((kPrefixes.at(static_cast<std::size_t>(level)) + line + '\n').c_str(), stderr);
  });
}

void Log::say(Level level, std::string_view message) const {
  sink_(level, "winppd: " + abbreviate(printable(message), kLongestMessage));
}

}  // namespace winppd

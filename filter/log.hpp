// Messages for the CUPS log. cupsd obeys whatever starts a line, so each message is made exactly one line.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace winppd {

class Log {
 public:
  enum class Level { Debug, Info, Notice, Warning, Error, Page };
  using Sink = std::function<void(Level level, const std::vector<std::string>& lines)>;

  /// cupsd splits lines of 2048 bytes, and would take the remainder for a message of its own.
  static constexpr std::size_t kLongestMessage = 1900;

  explicit Log(Sink sink) : sink_(std::move(sink)) {}
  /// Writes to standard error with the prefixes of filter(7).
  static Log for_cups();

  void debug(std::string_view message) const { say(Level::Debug, message); }
  void debug_all(std::vector<std::string> messages) const;
  void info(std::string_view message) const { say(Level::Info, message); }
  void notice(std::string_view message) const { say(Level::Notice, message); }
  void warning(std::string_view message) const { say(Level::Warning, message); }
  void error(std::string_view message) const { say(Level::Error, message); }
  void count_pages(int pages) const { sink_(Level::Page, {"1 " + std::to_string(pages)}); }
  /// Raises the job's count to `pages`, unless the backend has reported more.
  void count_total(int pages) const { sink_(Level::Page, {"total " + std::to_string(pages)}); }

 private:
  void say(Level level, std::string_view message) const;
  Sink sink_;
};

}  // namespace winppd

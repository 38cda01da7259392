// The few Document Structuring Conventions that both the filter and the job reader need.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "filter/stream/job_stream.hpp"

namespace winppd {

inline constexpr std::string_view kSpanBegin = "%winppd-begin";
inline constexpr std::string_view kSpanEnd = "%winppd-end";
inline constexpr std::string_view kUniversalExit = "\x1b%-12345X";

/// Whatever fails in these lines of code, the job goes on with its stacks as they were, and with no error
/// pending that a handler would report later.
inline std::string guarded(std::string_view lines) {
  return std::string("[{\n").append(lines).append("} stopped {$error /newerror false put} if cleartomark\n");
}

/// The argument of `line`, which may be empty, if the line is the comment `name`.
std::optional<std::string_view> dsc_argument(std::string_view line, std::string_view name);

/// Tells from the comments before a job's setup who wrote it.
class JobMaker {
 public:
  void take(std::string_view line);

  /// Windows' driver names its resources Pscript_Win…. Its %%Creator counts only where nothing shows another
  /// hand, since converters copy that from a PDF.
  [[nodiscard]] bool is_windows() const { return windows_resource_ || (windows_creator_ && !other_hand_); }
  [[nodiscard]] bool is_surely_windows() const { return windows_resource_; }
  [[nodiscard]] bool through_pstops() const { return through_pstops_; }

 private:
  bool windows_creator_ = false;
  bool windows_resource_ = false;
  bool other_hand_ = false;
  bool through_pstops_ = false;
};

/// Steps through a document's lines, past binary data, and knows when it is inside something embedded.
class DscWalker {
 public:
  explicit DscWalker(JobStream& stream) : stream_(stream) {}

  [[nodiscard]] bool embedded() const { return depth_ > 0; }
  [[nodiscard]] bool in_document() const { return document_depth_ > 0; }
  /// Answers false if the job ends before the line does.
  bool next_line();

 private:
  JobStream& stream_;
  std::size_t depth_ = 0;
  std::size_t document_depth_ = 0;
};

}  // namespace winppd

// Puts a template's PJL into the wrapper that a job has, or around the job where it has none.
#pragma once

#include <optional>

#include "filter/stream/added_lines.hpp"
#include "filter/stream/job_control.hpp"

namespace winppd {

/// These comments mark what was added. docs/filter.md says how to cut it out.
inline constexpr std::string_view kPjlMark = "@PJL COMMENT winppd-";

/// The stream must hold all that the editor was told of, until open() or close() has run.
class WrapperEditor {
 public:
  explicit WrapperEditor(JobStream& stream) : stream_(stream) {}

  /// Before the job control that starts at the cursor.
  void start_gap();
  /// For an item of it, which runs from `start` to the cursor.
  void take(WrapperItem item, JobStream::Offset start);

  /// Whether the PostScript after this gap is still inside the wrapper that has our lines.
  [[nodiscard]] bool stays_open() const { return is_open_ && !first_exit_; }
  [[nodiscard]] bool has_pjl() const { return last_ == WrapperItem::Enter || last_ == WrapperItem::Pjl; }
  void open(const AddedLines& lines);
  /// At the job's own closing UEL, or else at the cursor.
  void close();

 private:
  void add_to_pjl(std::string_view lines);

  JobStream& stream_;
  WrapperItem last_ = WrapperItem::Foreign;
  JobStream::Offset place_ = 0, after_exit_ = 0;
  std::optional<JobStream::Offset> first_exit_, after_eoj_;
  bool is_open_ = false, is_own_ = false;
  std::string closing_lines_;
};

}  // namespace winppd

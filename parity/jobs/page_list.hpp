// The labels of a job's pages, in little space: "1-6", "3-1", "1-2, 1-2".
#pragma once

#include <fmt/core.h>

#include <charconv>
#include <optional>
#include <string>

namespace winppd {

class PageList {
 public:
  void add(std::string_view label) {
    ++count_;
    if (label.size() > 2 && label.starts_with('(')) label = label.substr(1, label.size() - 2);
    int number = 0;
    const auto parsed = std::from_chars(label.begin(), label.end(), number);
    const bool is_number = parsed.ec == std::errc() && parsed.ptr == label.end() && number >= 0;
    if (is_number && run_ && std::abs(number - run_->last) == 1 &&
        (run_->first == run_->last || (run_->first < run_->last) == (run_->last < number))) {
      run_->last = number;
      return;
    }
    if (run_) append(text_of(*run_));
    run_ = is_number ? std::optional(Run{number, number}) : std::nullopt;
    if (!is_number) append(label);
  }

  [[nodiscard]] std::size_t count() const { return count_; }

  [[nodiscard]] std::string order() const {
    if (text_.empty() && (!run_ || (run_->first == 1 && run_->last >= 1))) return "ascending";
    return text_ + (digest_ != 0 ? fmt::format("more (digest {:x}), ", digest_) : "") +
           (run_ ? text_of(*run_) : "");
  }

 private:
  struct Run {
    int first, last;
  };

  static std::string text_of(Run run) {
    return run.first == run.last ? std::to_string(run.first) : fmt::format("{}-{}", run.first, run.last);
  }

  void append(std::string_view text) {
    constexpr std::size_t kLongest = 400;
    if (text_.size() < kLongest) {
      text_.append(text).append(", ");
    } else {
      digest_ = digest_ * 1'000'003 + std::hash<std::string_view>()(text);
    }
  }

  std::size_t count_ = 0;
  std::size_t digest_ = 0;
  std::optional<Run> run_;
  std::string text_;
};

}  // namespace winppd

// A job's CUPS options, as libcups parses them.
#pragma once

#include <cups/cups.h>

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace winppd {

class JobOptions {
 public:
  explicit JobOptions(const std::string& text) : count_(cupsParseOptions(text.c_str(), 0, &options_)) {}
  JobOptions(const JobOptions&) = delete;
  JobOptions& operator=(const JobOptions&) = delete;
  ~JobOptions() { cupsFreeOptions(count_, options_); }

  [[nodiscard]] std::span<cups_option_t> all() const { return {options_, static_cast<std::size_t>(count_)}; }

  [[nodiscard]] std::optional<std::string_view> find(const char* name) const {
    const char* value = cupsGetOption(name, count_, options_);
    if (value == nullptr) return std::nullopt;
    return value;
  }

 private:
  cups_option_t* options_ = nullptr;
  int count_;
};

}  // namespace winppd

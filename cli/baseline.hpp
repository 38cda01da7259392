// The findings and warnings of an earlier `parity --json`, so that a run can fail on new ones only.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "parity/checks/finding.hpp"

namespace winppd::cli {

/// What a baseline has of one PPD. Lines do not count, as any edit moves them.
class Known {
 public:
  /// Each answers whether the baseline has it, and strikes it off.
  bool take(const Check& check, const Difference& difference);
  bool take(const Diagnostic& warning);

  [[nodiscard]] std::size_t taken() const { return taken_.size(); }
  /// Releases before 0.4.0 stored none.
  [[nodiscard]] bool lacks_mistakes() const { return lacks_mistakes_; }

 private:
  friend class Baseline;
  bool strike_off(std::size_t fingerprint);

  std::vector<std::size_t> left_, taken_;
  bool lacks_mistakes_ = false;
};

class Baseline {
 public:
  Baseline() = default;
  /// Throws Error.
  explicit Baseline(const std::string& path);

  /// A PPD that the baseline lacks under this path is looked up by the end of it, so that a checkout may
  /// move.
  [[nodiscard]] Known of(std::string_view source) const;
  /// Of all PPDs.
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  void add_records(const std::string& text, std::size_t& offset);

  std::multimap<std::string, std::pair<std::string, Known>, std::less<>> by_file_name_;
  std::size_t size_ = 0;
};

}  // namespace winppd::cli

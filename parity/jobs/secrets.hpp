// Masks PINs and passwords by what they are: a value that a key once calls secret is masked wherever it
// stands.
#pragma once

#include <set>

#include "attrs/model/model.hpp"
#include "parity/jobs/mismatch.hpp"

namespace winppd {

class Secrets {
 public:
  bool shown = false;  ///< The user has asked to see them.

  /// These learn more secrets, and answer the sum.
  [[nodiscard]] Secrets with(const std::vector<std::string>& values) const;
  [[nodiscard]] Secrets with(const std::vector<DeviceControl>& jobs) const;
  /// Those among the PPD's defaults and in its wrapper, and among CUPS's `job_options`.
  [[nodiscard]] Secrets with(const Model& ppd, const std::string& job_options = {}) const;

  [[nodiscard]] std::string text(std::string_view text) const;
  /// For a value that stands apart from its key.
  [[nodiscard]] std::string value(std::string_view key, std::string_view value) const;
  [[nodiscard]] std::vector<Mismatch> in(std::vector<Mismatch> mismatches) const;
  [[nodiscard]] DeviceControl in(DeviceControl job) const;

 private:
  struct LongestFirst {
    bool operator()(const std::string& a, const std::string& b) const {
      return a.size() != b.size() ? a.size() > b.size() : a < b;
    }
  };

  void learn(std::string_view secret);
  void learn_from_text(std::string_view text);
  void learn_from_option(std::string_view key, std::string_view value);
  void learn_from(const DeviceControl& job);

  /// In lower case. A short one may be part of a long one, whose rest would then stay.
  std::set<std::string, LongestFirst> known_;
};

/// Whether a key says that this value of it is secret.
bool is_secret(std::string_view key, std::string_view value);
/// Whether that part of the text is not part of a longer word.
bool stands_alone(std::string_view text, std::size_t start, std::size_t length);

}  // namespace winppd

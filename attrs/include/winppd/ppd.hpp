// The C++ interface: a PPD as Windows' PostScript driver reads it.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "winppd/export.h"
#include "winppd/reading.hpp"
#include "winppd/value.hpp"

namespace winppd {

class Model;

struct SelectedOption {
  std::string feature;
  std::string option;
  bool operator==(const SelectedOption&) const = default;
};

/// Immutable and cheap to copy; any number of threads may query one. Names are case sensitive. A query
/// about something unknown or not available answers std::nullopt.
class WINPPD_EXPORT Ppd {
 public:
  /// Throws Error.
  static Ppd open(const std::filesystem::path& path, const ReadOptions& options = {});
  /// `name` stands in diagnostics. *Include reads from `options.include_dirs` only. Throws Error.
  static Ppd parse(std::string bytes, const std::string& name, const ReadOptions& options = {});

  [[nodiscard]] const std::vector<Diagnostic>& warnings() const;

  [[nodiscard]] std::optional<Value> global_attribute(std::string_view name) const;
  [[nodiscard]] std::optional<Value> feature_attribute(std::string_view feature, std::string_view name) const;
  [[nodiscard]] std::optional<Value> option_attribute(std::string_view feature, std::string_view option,
                                                      std::string_view name) const;

  [[nodiscard]] List global_attribute_names() const;
  [[nodiscard]] std::optional<List> feature_attribute_names(std::string_view feature) const;
  [[nodiscard]] std::optional<List> option_attribute_names(std::string_view feature,
                                                           std::string_view option) const;

  /// EnumFeatures: the driver's features, then the PPD's. This and the next go by the starting settings.
  [[nodiscard]] List features() const;
  /// EnumOptions. A numeric driver feature has no list.
  [[nodiscard]] std::optional<List> options(std::string_view feature) const;
  /// GetOptions, for a job with these CUPS options, such as "media=A4 sides=two-sided-long-edge".
  [[nodiscard]] std::vector<SelectedOption> selected_options(const std::string& job_options = {}) const;

 private:
  friend class DriverSettings;
  explicit Ppd(std::shared_ptr<const Model> model);
  std::shared_ptr<const Model> model_;
};

}  // namespace winppd

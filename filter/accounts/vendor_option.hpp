// An option of the PPD that a template sets: what it allows, and where its value stands in a job.
#pragma once

#include <map>
#include <optional>

#include "attrs/model/model.hpp"
#include "filter/accounts/job_template.hpp"
#include "filter/accounts/markers.hpp"
#include "filter/accounts/surroundings.hpp"

namespace winppd {

/// It holds copies, so that the PPD can be freed before the job streams.
class VendorOption {
 public:
  struct Place {
    enum class Holds { Value, OptionName, Code };

    Holds holds;
    std::string before;  ///< On its line.
    std::string behind;  ///< The line before, where that matters.
    Surroundings where = Surroundings::Quotes;
    bool is_heeded = true;  ///< By the printer. Some are only comments or idle operands.
  };

  /// The option of that name, or one for each digit where the PPD has NAME1, NAME2 and so on. Throws
  /// std::runtime_error with the reason why a template cannot set it.
  static std::vector<VendorOption> named(const Model& ppd, std::string_view name);

  [[nodiscard]] const std::string& keyword() const { return keyword_; }
  [[nodiscard]] Marker marker() const;
  [[nodiscard]] const std::vector<Place>& places() const { return places_; }
  /// Whether it takes any code of its kind, and not only those that it lists.
  [[nodiscard]] bool takes_any_code() const { return parameter_ || pattern_; }

  /// These take a value as it is typed, with or without "Custom.".
  [[nodiscard]] bool is_marker(std::string_view value) const;
  [[nodiscard]] bool is_listed(std::string_view value) const { return listed(value) != options_.end(); }
  [[nodiscard]] bool means_no_code(std::string_view value) const;
  /// What the option allows, if that is not this value. Else empty.
  [[nodiscard]] std::string why_unfit(std::string_view value) const;
  /// The start of the place's line, for a value that fits.
  [[nodiscard]] std::string line_with(const Place& place, std::string_view value) const;
  [[nodiscard]] std::string line_with_marker(const Place& place) const;

 private:
  struct Parameter {
    std::string type;
    std::int64_t least, most;
    std::string characters;  ///< As Foomatic lists those that it allows. Empty for any.
  };
  /// Of sample codes: "MG", and the code around their digits.
  struct Pattern {
    std::string name, before, after;
    std::size_t digits;
  };
  using Listed = std::map<std::string, std::string>;

  VendorOption(const Model& ppd, const Feature& feature);
  void read_parameter(const Model& ppd);
  void find_value_places(const Model& ppd);
  void find_pattern();
  [[nodiscard]] Listed::const_iterator listed(std::string_view value) const;
  [[nodiscard]] std::string marker_digits() const;
  [[nodiscard]] std::string why_unfit_parameter(std::string_view value) const;

  std::string keyword_;
  bool is_jcl_ = false;
  Listed options_;  ///< Their code, by keyword.
  std::optional<Parameter> parameter_;
  std::optional<Pattern> pattern_;
  std::vector<Place> places_;
};

/// The value of one of Foomatic's entries, which are not indexed, with its lines joined and its entities
/// decoded.
std::string foomatic_entry(const Model& ppd, std::string_view keyword, std::string_view option);

/// VendorOption::named() for a line of a template. Throws Error.
std::vector<VendorOption> options_for(const Model& ppd, const JobTemplate& lines,
                                      const JobTemplate::OptionLine& line);

}  // namespace winppd

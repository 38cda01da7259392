// A PPD in Windows' terms: features and their options, built from the PPD library's structures.
#pragma once

#include <mutex>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "attrs/library/reading.hpp"
#include "attrs/model/constraints.hpp"

namespace winppd {

inline constexpr std::string_view kFormTrayOption = "*UseFormTrayTable";

struct Option {
  std::string_view keyword;
  Fact code;                     ///< Empty where something else made the option, such as a bare default.
  const Entry* label = nullptr;  ///< The first entry that has a translation for it, else its first entry.
};

struct Feature {
  std::string_view keyword;
  const Entry* start = nullptr;   ///< The entry that made it.
  const Entry* header = nullptr;  ///< Its first *OpenUI, if it has one.
  const Entry* label = nullptr;   ///< The first that has a translation.
  bool is_installable = false;    ///< Windows keeps it with the printer, not with the document.
  std::string_view type = "PickOne";
  std::vector<Option> options;  ///< Empty for an *OpenUI block with neither options nor a default.
  std::size_t default_index = 0;
  const Entry* default_entry = nullptr;  ///< Null where the first option stands in.

  [[nodiscard]] const Option* find(std::string_view option) const;
  /// One with no keyword, if there are no options.
  [[nodiscard]] const Option& default_option() const;
};

/// Immutable once built.
class Model {
 public:
  explicit Model(Document document);
  Model(const Model&) = delete;  // Its parts point at each other.

  [[nodiscard]] const Document& document() const { return document_; }
  [[nodiscard]] const Reading& reading() const { return reading_; }
  [[nodiscard]] const std::vector<Feature>& features() const { return features_; }
  [[nodiscard]] const Feature* find(std::string_view feature) const;
  [[nodiscard]] std::size_t index_of(const Feature& feature) const {
    return static_cast<std::size_t>(&feature - features_.data());
  }
  [[nodiscard]] std::optional<Choice> find_choice(std::string_view feature, std::string_view option) const;
  [[nodiscard]] const Option& option(Choice choice) const {
    return features_[choice.feature].options[choice.option];
  }
  [[nodiscard]] Key key(Choice choice) const {
    return {features_[choice.feature].keyword, option(choice).keyword};
  }
  /// Each feature's DefaultOption, where it can be selected.
  [[nodiscard]] Choices defaults() const;
  [[nodiscard]] const Constraints& constraints() const;

  /// The first entry with this key.
  [[nodiscard]] Fact fact(std::string_view keyword, std::string_view option = {}) const;
  /// Every entry of this keyword that is no option.
  [[nodiscard]] std::vector<Fact> all_facts(std::string_view keyword) const;

  [[nodiscard]] const Order* order(std::string_view feature, std::string_view option = {}) const {
    return document_.order(feature, option);
  }
  /// The order that places this option's code: its own, or else its feature's.
  [[nodiscard]] const Order* order(const Feature& feature, const Option& option) const;

  /// The bytes that Windows sends for an option's entry.
  [[nodiscard]] static std::string invocation(const Fact& code);

  /// Whether the PPD's filters send the device PostScript. With no filter, CUPS does.
  [[nodiscard]] bool gets_postscript() const;
  /// Whether a program of the vendor's follows pstops or takes its place, and so has the last word on a job.
  [[nodiscard]] bool has_vendor_filter() const;

 private:
  Document document_;
  Reading reading_;
  std::vector<Feature> features_;
  std::unordered_map<std::string_view, std::size_t> feature_indexes_;
  mutable std::once_flag constraints_read_;  ///< Few callers need them.
  mutable std::optional<Constraints> constraints_;
};

}  // namespace winppd

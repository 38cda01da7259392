// The two readings that the checks compare.
#pragma once

#include <unordered_map>
#include <unordered_set>

#include "attrs/model/attributes.hpp"
#include "parity/checks/finding.hpp"
#include "parity/jobs/predict.hpp"

namespace winppd {

class Comparison {
  std::unique_ptr<const LibraryPpd> own_reading_;

 public:
  /// CUPS's side is the untouched file, which is the model's own reading unless that needed mending.
  explicit Comparison(const Model& model);
  /// CUPS's side is a draft of the aligned file.
  Comparison(const Model& model, std::string_view cups_text);

  [[nodiscard]] const Document& document() const { return windows.document(); }

  /// The library's option of this keyword, as its own look-up would pick among duplicates.
  [[nodiscard]] const LibraryPpd::Option* cups_option(std::string_view keyword) const;
  /// The library's counterpart of a feature: the option that holds its default.
  [[nodiscard]] const LibraryPpd::Option* cups_option(const Feature& feature) const;
  /// The library's choice for an option's entry.
  [[nodiscard]] const LibraryPpd::Choice* cups_choice(const Key& key) const;
  [[nodiscard]] const LibraryPpd::PageSize* cups_size(std::string_view name) const;
  [[nodiscard]] const std::vector<LibraryPpd::Option>& cups_options() const { return options_; }

  /// Whether a later entry has the same key, so that the value rests on our rule that the first counts.
  [[nodiscard]] bool is_repeated(const Entry& entry) const { return repeated_.contains(key_of(entry)); }

  /// What CUPS sends with default options.
  const DeviceControl& cups_job();

  /// Where Windows sends each feature.
  const std::vector<Slot>& slots();

  bool is_enabled = false;  ///< The PPD is that of a queue whose filter adds Windows' values.
  std::optional<std::string> queue_defaults;  ///< As job options, if the PPD is a queue's.
  const Model& windows;
  const LibraryPpd& cups;

 private:
  std::vector<LibraryPpd::Option> options_;
  std::unordered_map<std::string_view, const LibraryPpd::Option*> options_by_keyword_;
  std::unordered_map<Key, const LibraryPpd::Choice*, KeyHash> choices_;
  std::unordered_map<std::string_view, LibraryPpd::PageSize> sizes_;
  std::unordered_set<Key, KeyHash> repeated_;
  std::optional<DeviceControl> cups_job_;
  std::optional<std::vector<Slot>> slots_;
};

/// Whether Windows' PostScript driver could drive the printer with this PPD.
bool is_for_pscript(const Model& ppd);

/// For a PPD that is not.
std::string why_not_compared(const Model& ppd);

}  // namespace winppd

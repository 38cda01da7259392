// The vendor's feature that does what one of CUPS's standard options asks for, by the vocabulary.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "attrs/model/model.hpp"
#include "filter/text/vocabulary.hpp"

namespace winppd {

struct VendorFeature {
  const Feature* feature;
  const Option* option;  ///< Null where none of its options evidently fits.
};

/// For sides, print-color-mode, one value of finishings, or one word of media that names a tray.
std::optional<VendorFeature> vendor_feature_for(const Model& ppd, std::string_view name,
                                                std::string_view value);

/// Whether these choices already do that.
bool does_as_asked(const Model& ppd, const Choices& choices, std::string_view name, std::string_view value);

/// Whether the PPD has no use for the job option, and CUPS has none either.
bool selects_nothing(const Model& ppd, const std::string& name, const std::string& value);
/// CUPS's own, which need no option of the PPD.
bool is_standard_option(std::string_view name);

/// What cupsd maps by itself, but only while a PPD has no *cupsIPPFinishings at all.
struct BuiltInFinishing {
  std::string_view number, feature, option;
};
std::span<const BuiltInFinishing> built_in_finishings();

}  // namespace winppd

// The families of PPD keywords that several passes tell apart.
#pragma once

#include <string_view>

#include "attrs/base/strings.hpp"
#include "attrs/prepare/entry.hpp"

namespace winppd {

inline bool opens_feature(std::string_view keyword) { return keyword == "OpenUI" || keyword == "JCLOpenUI"; }
inline bool closes_feature(std::string_view keyword) {
  return keyword == "CloseUI" || keyword == "JCLCloseUI";
}
inline bool opens_group(std::string_view keyword) {
  return keyword == "OpenGroup" || keyword == "OpenSubGroup";
}
inline bool closes_group(std::string_view keyword) {
  return keyword == "CloseGroup" || keyword == "CloseSubGroup";
}
inline bool is_order(std::string_view keyword) {
  return keyword == "OrderDependency" || keyword == "NonUIOrderDependency";
}
inline bool is_constraint(std::string_view keyword) {
  return keyword == "UIConstraints" || keyword == "NonUIConstraints";
}
inline bool is_resolution(std::string_view keyword) {
  return keyword == "Resolution" || keyword == "SetResolution" || keyword == "JCLResolution";
}

inline bool is_structure(std::string_view keyword) {
  return opens_feature(keyword) || closes_feature(keyword) || opens_group(keyword) || closes_group(keyword);
}

/// Entries of these keywords are options even outside *OpenUI.
inline bool needs_no_block(std::string_view keyword) {
  return is_resolution(keyword) || is_one_of(keyword, {"PageSize", "LeadingEdge", "UseHWMargins"});
}

/// CUPS's translations: `*de.PageSize`, `*zh_TW.PageSize`.
inline bool is_localized(std::string_view keyword) {
  if (keyword.size() < 3 || !is_letter(keyword[0]) || !is_letter(keyword[1])) return false;
  return keyword[2] == '.' || (keyword.size() > 5 && keyword[2] == '_' && keyword[5] == '.');
}

/// The greater part of a large PPD, which no Windows attribute depends on.
inline bool is_bulk(std::string_view keyword) {
  return is_localized(keyword) || is_constraint(keyword) || keyword == "Font" ||
         keyword.starts_with("FoomaticRIP");
}

/// The feature that an *OpenUI entry names.
inline std::string_view feature_of(const Entry& header) { return without_prefix(header.option, "*"); }

/// A name that may carry a translation, such as the value of *OpenGroup or *Default.
inline std::string_view name_in(std::string_view value) {
  return first_word(value.substr(0, value.find('/')));
}

}  // namespace winppd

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
inline bool is_resolution(std::string_view keyword) {
  return keyword == "Resolution" || keyword == "SetResolution" || keyword == "JCLResolution";
}

inline bool is_structure(std::string_view keyword) {
  return opens_feature(keyword) || closes_feature(keyword) || opens_group(keyword) || closes_group(keyword);
}

/// EnumFeatures lists these and they can be constrained, but none of their options is ever selected.
inline bool is_only_listed(std::string_view keyword) {
  return is_one_of(keyword, {"PageRegion", "LeadingEdge", "UseHWMargins"});
}

/// The features that Windows knows by name. Their options and defaults count outside *OpenUI too.
inline bool needs_no_block(std::string_view keyword) {
  return is_resolution(keyword) || is_only_listed(keyword) ||
         is_one_of(keyword, {"PageSize", "InputSlot", "Duplex", "MediaType", "OutputBin", "Collate",
                             "InstalledMemory"});
}

/// What an order or a constraint names, in terms of Windows' features.
inline Key as_windows_names(const Key& key) {
  const bool is_on = is_one_of(key.option, {"", "True", "On"});
  if (key.keyword == "ManualFeed" && is_on) return {"InputSlot", "ManualFeed"};
  if (key.keyword == "CustomPageSize" && is_on) return {"PageSize", "CustomPageSize"};
  return key.keyword == "VMOption" ? Key{"InstalledMemory", key.option} : key;
}

/// CUPS's translations: `*de.PageSize`, `*zh_TW.PageSize`.
inline bool is_localized(std::string_view keyword) {
  if (keyword.size() < 3 || !is_letter(keyword[0]) || !is_letter(keyword[1])) return false;
  return keyword[2] == '.' || (keyword.size() > 5 && keyword[2] == '_' && keyword[5] == '.');
}

inline EntryKind kind_of_keyword(std::string_view keyword) {
  if (is_localized(keyword)) return EntryKind::Localized;
  if (keyword == "UIConstraints" || keyword == "NonUIConstraints") return EntryKind::Constraint;
  return keyword == "Font" || keyword.starts_with("FoomaticRIP") ? EntryKind::FontOrFoomatic
                                                                 : EntryKind::Other;
}

/// Here the library's last entry replaces the first in something that its filters print by.
inline bool last_counts_in_cups(std::string_view keyword) {
  return keyword.starts_with("Default") ||
         is_one_of(keyword,
                   {"ColorDevice", "CustomPageSize", "HWMargins", "ImageableArea", "JCLBegin", "JCLEnd",
                    "JCLToPSInterpreter", "LandscapeOrientation", "LanguageLevel", "PaperDimension"});
}

/// Whether a PPD gives this keyword one value, so that a later entry of the same key is a duplicate.
inline bool has_one_value(std::string_view keyword) {
  return last_counts_in_cups(keyword) || keyword.starts_with("ParamCustom") ||
         is_one_of(keyword, {"CenterRegistered", "FCacheSize",          "FileSystem",
                             "FileVersion",      "FormatVersion",       "FreeVM",
                             "LanguageEncoding", "LanguageVersion",     "Manufacturer",
                             "MaxMediaHeight",   "MaxMediaWidth",       "ModelName",
                             "NickName",         "PCFileName",          "PPD-Adobe",
                             "PageStackOrder",   "PrintPSErrors",       "RequiresPageRegion",
                             "ShortNickName",    "SuggestedJobTimeout", "SuggestedWaitTimeout",
                             "TTRasterizer",     "Throughput",          "VMOption"});
}

/// Windows makes one feature of the resolution keywords.
inline std::string_view merged_name(std::string_view keyword) {
  return is_resolution(keyword) ? "Resolution" : keyword;
}

/// As CUPS's ppd_mark_option() takes a value that the user has typed.
inline bool is_custom_value(std::string_view value) {
  return equal_ignoring_case(value.substr(0, 7), "Custom.") || value.starts_with('{');
}

/// The feature that an *OpenUI entry names.
inline std::string_view feature_of(const Entry& header) { return without_prefix(header.option, "*"); }

/// A name that may carry a translation, such as the value of *OpenGroup or *Default.
inline std::string_view name_in(std::string_view value) {
  return first_word(value.substr(0, value.find('/')));
}

}  // namespace winppd

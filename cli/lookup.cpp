#include "cli/lookup.hpp"

#include <fmt/core.h>

#include "attrs/model/driver_features.hpp"

namespace winppd::cli {
namespace {

template <typename Part>
List keywords_of(const std::vector<Part>& parts) {
  List keywords;
  for (const auto& part : parts) keywords.emplace_back(part.keyword);
  return keywords;
}

[[noreturn]] void refuse(const Model& ppd, const std::string& problem, const List& valid) {
  throw Error({"unknown-name", ppd.document().files.front(), 0,
               fmt::format("{}. Valid names: {}", problem, valid.empty() ? "none" : join(valid, ", "))});
}

}  // namespace

const Feature& require_feature(const Model& ppd, std::string_view name) {
  if (const Feature* feature = ppd.find(name)) return *feature;
  refuse(ppd,
         find_driver_feature(name) != nullptr
             ? fmt::format("{} is a driver feature, and has no attributes", name)
             : fmt::format("there is no feature \"{}\"", name),
         keywords_of(ppd.features()));
}

const Option& require_option(const Model& ppd, const Feature& feature, std::string_view name) {
  if (const Option* option = feature.find(name)) return *option;
  refuse(ppd, fmt::format("{} has no option \"{}\"", feature.keyword, name), keywords_of(feature.options));
}

const Attribute& require_attribute(const Item& item, std::string_view name) {
  if (const Attribute* attribute = find_attribute(item, name)) return *attribute;
  std::string owner = item.feature != nullptr ? std::string(item.feature->keyword) : "the printer";
  if (item.option != nullptr) owner.append(" ").append(item.option->keyword);
  refuse(item.ppd, fmt::format("{} has no attribute \"{}\"", owner, name), attribute_names(item));
}

}  // namespace winppd::cli

// Finds what the user named, or throws an error that lists the valid names.
#pragma once

#include "attrs/model/attributes.hpp"

namespace winppd::cli {

const Feature& require_feature(const Model& ppd, std::string_view name);
const Option& require_option(const Model& ppd, const Feature& feature, std::string_view name);
const Attribute& require_attribute(const Item& item, std::string_view name);

}  // namespace winppd::cli

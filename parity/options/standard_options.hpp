// The vendor's options that *MSPrintSchemaKeywordMap ties to a standard setting, with CUPS's name for that
// setting.
#pragma once

#include "attrs/model/model.hpp"

namespace winppd {

struct StandardOption {
  std::string_view name, value;  ///< "sides" and "two-sided-long-edge"
  Choice choice;
  const Entry* entry;
};

std::vector<StandardOption> standard_options(const Model& ppd);

}  // namespace winppd

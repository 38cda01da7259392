// What a PPD in a driver package is good for.
#pragma once

#include <string>
#include <vector>

#include "attrs/prepare/source.hpp"

namespace winppd {

struct PpdFacts {
  enum class Kind {
    Other,     ///< No PPD at all, or one that cannot be read.
    Fragment,  ///< It has entries, but no header: another PPD includes it.
    Stub,      ///< None of its page sizes has code, since a plug-in writes the job.
    Whole,
  };

  Kind kind = Kind::Other;
  std::vector<std::string> names;     ///< *ModelName and the nicknames.
  std::vector<std::string> includes;  ///< The members that it includes, as they are named.
};

PpdFacts facts_of(Source source);

}  // namespace winppd

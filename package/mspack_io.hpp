// libmspack does all its input and output through this, so nothing touches the disk.
#pragma once

#include <mspack.h>

#include <deque>
#include <functional>
#include <string>

#include "package/region.hpp"

namespace winppd {

class MspackIo : public mspack_system {
 public:
  /// Takes what libmspack writes, and answers whether it may go on.
  using Output = std::function<bool(std::string_view bytes)>;

  MspackIo();

  /// The name by which libmspack can open the region. It lasts as long as this does.
  const char* name_for(Region region);

  Output output;

 private:
  std::deque<std::pair<std::string, Region>> inputs_;
};

}  // namespace winppd

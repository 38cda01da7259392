// libcups's own kind of file, which its parsers read from.
#pragma once

#include <cups/file.h>

#include <memory>
#include <string>
#include <string_view>

#include "attrs/base/file.hpp"

namespace winppd {

using CupsFile = std::unique_ptr<cups_file_t, decltype(&cupsFileClose)>;

/// Throws std::system_error, which says `failure` if libcups is the cause.
inline CupsFile cups_file_of(std::string_view text, const std::string& failure) {
  File memory = File::in_memory(text);
  CupsFile file(cupsFileOpenFd(memory.get(), "r"), cupsFileClose);
  if (!file) throw_errno(failure);
  memory.release();
  return file;
}

}  // namespace winppd

#include "attrs/base/unicode.hpp"
#include "winppd/reading.hpp"

namespace winppd {

std::string to_string(const Diagnostic& diagnostic) {
  const std::string line = diagnostic.line > 0 ? ":" + std::to_string(diagnostic.line) : "";
  return printable(diagnostic.file + line + ": " + diagnostic.message);
}

Error::Error(Diagnostic diagnostic)
    : std::runtime_error(to_string(diagnostic)), diagnostic_(std::move(diagnostic)) {}

}  // namespace winppd

// Any bytes as an INF.
#include "attrs/base/unicode.hpp"
#include "package/inf_models.hpp"
#include "package/limits.hpp"
#include "tests/fuzz/target.hpp"

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace winppd;
  try {
    for (const auto& model : models_in(InfFile(input_bytes(data, size)))) {
      require(!model.name.empty() && model.line > 0, "a model has a name and a line");
      require(winppd::is_utf8(model.name), "a name is UTF-8");
    }
  } catch (const PackageError& error) {
    require(error.kind() == PackageError::Kind::Limit, "an INF is refused only for its size");
  }
  return 0;
}

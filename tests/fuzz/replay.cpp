// Stands in for libFuzzer: runs a target on each file in the folders given.
#include <filesystem>

#include "attrs/base/file.hpp"
#include "tests/fuzz/target.hpp"

int main(int argc, char** argv) {
  int count = 0;
  for (int i = 1; i < argc; ++i) {
    for (const auto& file : std::filesystem::directory_iterator(argv[i])) {
      std::fprintf(stderr, "%s\n", file.path().c_str());
      const auto bytes = winppd::read_up_to(winppd::File::open(file).get(), std::size_t{1} << 24U);
      LLVMFuzzerTestOneInput(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size());
      ++count;
    }
  }
  require(count > 0, "there are inputs to replay");
}

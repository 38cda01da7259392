// For builds with ASan, whose realloc() always copies. The PPD library grows its list of
// constraints by one entry at a time, which then takes longer than all the rest of a test.
#include <cstddef>

extern "C" {

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
void* __interceptor_realloc(void* block, std::size_t size);
std::size_t malloc_usable_size(void* block);

// Only a large block gets room to spare, so an overrun of a small one is still found at its first byte.
__attribute__((visibility("default"))) void* realloc(void* block, std::size_t size) {
  constexpr std::size_t kLarge = 8192;
  if (block == nullptr || size < kLarge) return __interceptor_realloc(block, size);
  return size <= malloc_usable_size(block) ? block : __interceptor_realloc(block, size + size / 4);
}

}  // extern "C"

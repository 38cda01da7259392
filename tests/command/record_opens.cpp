// Preloaded into a program, this appends each text that the PPD library is given to $WINPPD_OPENS, then a
// NUL.
#include <cups/file.h>
#include <dlfcn.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <memory>

// NOLINTNEXTLINE(readability-identifier-naming): the library's name.
extern "C" __attribute__((visibility("default"))) void* ppdOpen2(cups_file_t* file) {
  {
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> log(std::fopen(std::getenv("WINPPD_OPENS"), "a"),
                                                              std::fclose);
    std::array<char, 4096> block{};
    off_t offset = 0;
    for (ssize_t count = 0; (count = pread(cupsFileNumber(file), block.data(), block.size(), offset)) > 0;
         offset += count)
      std::fwrite(block.data(), 1, static_cast<std::size_t>(count), log.get());
    std::fputc(0, log.get());
  }
  return reinterpret_cast<decltype(&ppdOpen2)>(dlsym(RTLD_NEXT, "ppdOpen2"))(file);
}

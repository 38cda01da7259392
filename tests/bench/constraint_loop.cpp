// Prints the milliseconds that winppd, and then the PPD library, take to find every constrained option of a
// PPD; and how many each found. Opening the file is not counted, but indexing its constraints is.
#include <chrono>
#include <iostream>

#include "winppd/settings.hpp"

#ifdef WINPPD_WITH_LIBPPD
#include <ppd/ppd.h>
#else
#include <cups/ppd.h>
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#define ppdGetConflicts cupsGetConflicts  // NOLINT(readability-identifier-naming): libppd's name for it.
#endif

namespace {

template <typename Work>
void report(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  const std::size_t count = work();
  std::cout << std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count()
            << ' ' << count << '\n';
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const auto ours = winppd::Ppd::open(argv[1]);
  report([&] {
    const winppd::DriverSettings settings(ours);
    std::size_t count = 0;
    for (const auto& feature : settings.features())
      count += settings.constrained_options(feature).value_or(winppd::List()).size();
    return count;
  });

  const std::unique_ptr<ppd_file_t, void (*)(ppd_file_t*)> ppd(ppdOpenFile(argv[1]), ppdClose);
  report([&] {
    std::vector<ppd_option_t*> options;
    for (auto* option = ppdFirstOption(ppd.get()); option != nullptr; option = ppdNextOption(ppd.get()))
      options.push_back(option);
    ppdMarkDefaults(ppd.get());
    std::size_t count = 0;
    for (const auto* option : options) {
      for (int i = 0; i < option->num_choices; ++i) {
        cups_option_t* reasons = nullptr;
        const int found = ppdGetConflicts(ppd.get(), option->keyword, option->choices[i].choice, &reasons);
        count += found > 0 ? 1 : 0;
        cupsFreeOptions(found, reasons);
      }
    }
    return count;
  });
}

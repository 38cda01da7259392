// The peer of `winppd show`: the PPD library opens each file named on standard input, and nothing more.
#include <iostream>
#include <string>

#ifdef WINPPD_WITH_LIBPPD
#include <ppd/ppd.h>
#else
#include <cups/ppd.h>
#pragma GCC diagnostic ignored "-Wdeprecated-declarations"
#endif

int main() {
  int opened = 0;
  for (std::string path; std::getline(std::cin, path);) {
    ppd_file_t* ppd = ppdOpenFile(path.c_str());
    opened += ppd != nullptr ? 1 : 0;
    ppdClose(ppd);
  }
  std::cout << opened << '\n';
}

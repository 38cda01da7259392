// The winppd command: see winppd(1).
#include <clocale>
#include <csignal>

#include "cli/output/terminal.hpp"
#include "cli/verb.hpp"

int main(int argc, char** argv) {
  using namespace winppd::cli;
  std::setlocale(LC_CTYPE, "C.UTF-8");  // For the width of characters; the output is always UTF-8.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return run_command_line({preview(), fix(), status(), setup(), enable(), disable(), parity(), align(),
                             diff(), inspect(), verify(), models(), show(), get()},
                            argc, argv);
  } catch (const std::exception& error) {
    print_error(error.what());
    return kTrouble;
  }
}

// Hosts Windows' PostScript driver, and asks it through its documented interfaces.
//
// A request is a line of words parted by tabs, and an empty line flushes the answers. An answer is a line of
// an HRESULT, a type or result, and bytes in hex.
//
//   install FILE                      a fresh printer with that PPD
//   reset                             back to its first settings
//   dialog document|printer           opens a dialog, until `cancel` or `apply`
//   copies N [collated]               as an application sets them in the DEVMODE
//   print PAGES                       a job of blank pages
//   spooler                           what the driver leaves to the spooler
//
// In a dialog: global [NAME], feature F [NAME], option F O [NAME], features, options F, get [F...],
// set keep|resolve F O..., why F O, constrained F.
#include <fcntl.h>
#include <io.h>

#include <cstdio>
#include <iostream>
#include <sstream>

#include "driver.hpp"

namespace host {
namespace {

using Words = std::vector<std::string>;

// Empty at the end of the input.
Words next_request() {
  Words words;
  for (std::string line; words.empty() && std::getline(std::cin, line);) {
    if (line.empty()) std::fflush(stdout);
    std::istringstream fields(line);
    for (std::string word; std::getline(fields, word, '\t');) words.push_back(word);
  }
  return words;
}

void answer(HRESULT result, DWORD type = 0, std::string_view bytes = {}) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string line = std::to_string(static_cast<DWORD>(result)) + '\t' + std::to_string(type) + '\t';
  for (const char c : bytes) {
    const auto byte = static_cast<unsigned char>(c);
    line += kDigits[byte >> 4U];
    line += kDigits[byte & 15U];
  }
  line += '\n';
  std::fwrite(line.data(), 1, line.size(), stdout);
}

void answer(const std::optional<std::string>& bytes) { answer(bytes ? S_OK : E_FAIL, 0, bytes.value_or("")); }

std::string multi_sz(const Words& words, std::size_t first) {
  std::string list;
  for (std::size_t i = first; i < words.size(); ++i) list += words[i] + '\0';
  return list + '\0';
}

void ask_core(CoreUi& core, void* ui, const Words& words) {
  constexpr DWORD kSize = 1U << 24U;
  static std::string buffer(kSize, '\0');
  char* out = buffer.data();
  const auto at = [&](std::size_t i) { return i < words.size() ? words[i].c_str() : nullptr; };
  const auto& verb = words[0];
  DWORD type = 0;
  DWORD needed = 0;
  HRESULT result = E_UNEXPECTED;
  if (verb == "global") {
    result = core.get_global_attribute(ui, 0, at(1), &type, out, kSize, &needed);
  } else if (verb == "feature") {
    result = core.get_feature_attribute(ui, 0, at(1), at(2), &type, out, kSize, &needed);
  } else if (verb == "option") {
    result = core.get_option_attribute(ui, 0, at(1), at(2), at(3), &type, out, kSize, &needed);
  } else if (verb == "features") {
    result = core.enum_features(ui, 0, out, kSize, &needed);
  } else if (verb == "options") {
    result = core.enum_options(ui, 0, at(1), out, kSize, &needed);
  } else if (verb == "why") {
    result = core.why_constrained(ui, 0, at(1), at(2), out, kSize, &needed);
  } else if (verb == "constrained") {
    result = core.enum_constrained_options(ui, 0, at(1), out, kSize, &needed);
  } else if (verb == "get" && words.size() == 1) {
    result = core.get_options(ui, 0, nullptr, 0, out, kSize, &needed);
  } else if (verb == "get") {
    const auto list = multi_sz(words, 1);
    result = core.get_options(ui, 0, list.data(), static_cast<DWORD>(list.size()), out, kSize, &needed);
  } else if (verb == "set") {
    const auto list = multi_sz(words, 2);
    const DWORD flag = words.at(1) == "resolve" ? 1 : 2;
    result = core.set_options(ui, flag, list.data(), static_cast<DWORD>(list.size()), &type);
  }
  result == S_OK ? answer(result, type, {out, needed}) : answer(result);
}

Outcome serve_dialog(CoreUi& core, void* ui) {
  answer(S_OK);
  auto words = next_request();
  for (; !words.empty() && words[0] != "apply" && words[0] != "cancel"; words = next_request())
    ask_core(core, ui, words);
  answer(S_OK);
  return words == Words{"apply"} ? Outcome::Apply : Outcome::Cancel;
}

void serve(Driver& driver, const Words& words) {
  const auto& verb = words[0];
  if (verb == "install") {
    answer(driver.install({words.at(1).begin(), words.at(1).end()}) ? S_OK : E_FAIL);
  } else if (verb == "dialog") {
    const Sheet sheet = words.at(1) == "printer" ? Sheet::Printer : Sheet::Document;
    if (!driver.in_dialog(sheet, serve_dialog)) answer(E_FAIL);
  } else if (verb == "print") {
    answer(driver.print(std::stoi(words.at(1))));
  } else if (verb == "spooler") {
    answer(driver.job_attributes());
  } else if (verb == "reset") {
    driver.reset();
    answer(S_OK);
  } else if (verb == "copies") {
    driver.settings().dmCopies = static_cast<short>(std::stoi(words.at(1)));
    if (words.size() > 2) driver.settings().dmCollate = DMCOLLATE_TRUE;
    answer(S_OK);
  } else {
    answer(E_UNEXPECTED);  // So are the requests for a dialog that did not open.
  }
}

}  // namespace
}  // namespace host

int main() {
  _setmode(0, _O_BINARY);
  _setmode(1, _O_BINARY);
  std::ios::sync_with_stdio(false);
  // Wine would start a debugger, and wait.
  SetUnhandledExceptionFilter([](EXCEPTION_POINTERS*) -> LONG { _exit(3); });
  try {
    host::Driver driver;
    for (auto words = host::next_request(); !words.empty(); words = host::next_request())
      host::serve(driver, words);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}

#include "filter/job.hpp"

#include <cups/sidechannel.h>
#include <sys/stat.h>

#include <algorithm>
#include <charconv>
#include <csignal>
#include <cstdlib>

#include "attrs/base/strings.hpp"

namespace winppd {
namespace {

int number_or_zero(std::string_view text) {
  int number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

bool is_socket(int descriptor) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 && S_ISSOCK(status.st_mode);
}

// The LPD backend's main() reads this option so. Without manual copies, it asks the printer for them.
bool lpd_makes_copies(std::string_view device_uri) {
  const auto query = device_uri.substr(std::min(device_uri.find('?'), device_uri.size()));
  auto options = lower_case(query);
  std::ranges::replace_if(
      options, [](char c) { return c == '?' || c == '&' || c == '+'; }, ' ');
  bool manual = true;
  for (const auto option : words(options)) {
    if (option.starts_with("manual_copies="))
      manual = is_one_of(option.substr(option.find('=') + 1), {"", "on", "yes", "true"});
  }
  return manual;
}

}  // namespace

bool is_stream_backend(std::string_view device_uri) {
  if (device_uri.starts_with("lpd:") && !lpd_makes_copies(device_uri)) return false;
  return is_one_of(device_uri.substr(0, device_uri.find(':')),
                   {"", "file", "hp", "lpd", "parallel", "serial", "smb", "socket", "usb", "winppd-capture"});
}

std::string environment(const char* name, const char* otherwise) {
  const char* value = std::getenv(name);
  return value != nullptr && *value != '\0' ? value : otherwise;
}

std::filesystem::path default_server_root() { return environment("CUPS_SERVERROOT", WINPPD_CUPS_SERVERROOT); }

std::optional<Job> Job::from_cups(std::span<char*> arguments) {
  constexpr std::size_t kFirstFile = 6;
  if (arguments.size() < kFirstFile) return std::nullopt;
  return Job{
      .id = number_or_zero(arguments[1]),
      .queue = environment("PRINTER", arguments[0]),
      .user = arguments[2],
      .title = arguments[3],
      .copies = std::max(number_or_zero(arguments[4]), 1),
      .options = arguments[5],
      .files = {arguments.begin() + kFirstFile, arguments.end()},
      .ppd = environment("PPD"),
      .server_root = default_server_root(),
      .spool = environment("CUPS_REQUESTROOT"),
      .device_uri = environment("DEVICE_URI"),
      .content_type = environment("CONTENT_TYPE"),
      .final_content_type = environment("FINAL_CONTENT_TYPE"),
      .has_side_channel = is_socket(CUPS_SC_FD) && !environment("DEVICE_URI").empty(),
  };
}

void set_signals_for_cups() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGTERM, SIG_DFL);
  sigset_t terminate;
  sigemptyset(&terminate);
  sigaddset(&terminate, SIGTERM);
  sigprocmask(SIG_UNBLOCK, &terminate, nullptr);
}

}  // namespace winppd

// A job as cupsd describes it to a filter or a backend.
#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace winppd {

struct Job {
  int id = 0;
  std::string queue;
  std::string user;
  std::string title;
  int copies = 1;
  std::string options;
  std::vector<std::filesystem::path> files;  ///< None where the job comes on standard input.
  std::filesystem::path ppd;
  std::filesystem::path server_root;
  std::filesystem::path spool;  ///< Empty unless cupsd started the filter.
  std::string device_uri;
  std::string content_type;
  std::string final_content_type;
  bool has_side_channel = false;  ///< To the backend, which only cupsd sets up.
  /// A preview may leave the queue's template out, or have asterisks for its codes.
  enum class Template { Filled, Masked, LeftOut } template_use = Template::Filled;

  [[nodiscard]] bool is_raw() const { return content_type == "application/vnd.cups-raw"; }

  /// From the arguments and the environment of filter(7). Answers nothing if arguments are missing.
  static std::optional<Job> from_cups(std::span<char*> arguments);
};

/// Whether the backend only carries bytes to the printer. Any other may act on a job's file: choose its
/// format, pass on its options, or ask the printer for copies.
bool is_stream_backend(std::string_view device_uri);

/// An empty variable counts as unset.
std::string environment(const char* name, const char* otherwise = "");
/// $CUPS_SERVERROOT, or where CUPS was built to keep its configuration.
std::filesystem::path default_server_root();

/// SIGTERM ends the process at once, and a closed pipe or a full disk is an error that can be reported.
void set_signals_for_cups();

}  // namespace winppd

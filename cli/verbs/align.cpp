#include <fmt/core.h>

#include "cli/aligning.hpp"
#include "cli/output/file_output.hpp"
#include "cli/output/terminal.hpp"

namespace winppd::cli {
namespace {

struct AlignVerb {
  AlignArguments aligning;
  std::string output;

  void declare(Flags& flags) {
    aligning.declare(flags, "PPD", "The original PPD");
    flags.add("-o,--output", output, "OUT", "The file for the new PPD. Use - for standard output").required();
  }
  [[nodiscard]] ExitStatus run() const;
};

std::string queue_defaults_text(const std::vector<QueueDefault>& defaults) {
  Table table;
  for (const auto& [name, value, why] : defaults)
    table.add({{fmt::format("{}={}", name, value)}, {why, Style::Dim}});
  return table.text();
}

std::string lpadmin_advice(const std::vector<QueueDefault>& defaults) {
  if (defaults.empty()) return {};
  std::string command = "lpadmin -p QUEUE";
  for (const auto& one : defaults) {
    // A change to the PPD makes cupsd reset the colour mode, so that needs a command of its own.
    if (one.value == "color" && defaults.front().name == "Collate") command += " && lpadmin -p QUEUE";
    command.append(" -o ").append(one.name).append("=").append(one.value);
  }
  return "No PPD can hold these cures:\n" + queue_defaults_text(defaults) +
         "Once a queue has the new PPD, run:\n  " + command + "\n";
}

ExitStatus AlignVerb::run() const {
  const FileAlignment alignment = aligning.align(AlignArguments::Home::File);
  const auto report = aligning.changes_text(alignment) + lpadmin_advice(alignment.queue_defaults);
  if (output == "-") {
    if (stdout_is_terminal())
      throw std::runtime_error("a PPD may hold control characters; send it to a file or a pipe");
    print(alignment.text);
    print_note(report);
  } else {
    try {
      write_whole_file(output, alignment.text);
    } catch (const std::system_error& error) {
      throw Error({"unwritable", output, 0, "not written: " + error.code().message()});
    }
    print(report);
  }
  print_note(aligning.warnings_text(alignment));
  return kFine;
}

}  // namespace

Verb align() {
  return {"align", "Write a PPD that CUPS reads as Windows reads the original", "WINDOWS.PPD -o aligned.ppd",
          declare<AlignVerb>};
}

}  // namespace winppd::cli

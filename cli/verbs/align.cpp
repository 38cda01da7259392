#include <fcntl.h>
#include <sys/stat.h>

#include "cli/aligning.hpp"
#include "cli/output/terminal.hpp"
#include "filter/capture/pending_file.hpp"

namespace winppd::cli {
namespace {

struct AlignVerb {
  AlignArguments aligning;
  std::string output;

  void declare(Flags& flags) {
    aligning.declare(flags, "PPD", "The original");
    flags.add("-o,--output", output, "OUT", "Where to write it; - for standard output").required();
  }
  [[nodiscard]] ExitStatus run() const;
};

namespace fs = std::filesystem;

void write_whole_file(const fs::path& name, std::string_view text) {
  const auto existing = fs::status(name);
  if (fs::exists(existing) && !fs::is_regular_file(existing)) {
    // A device or a pipe must not be replaced.
    const File device(open(name.c_str(), O_WRONLY | O_CLOEXEC));
    if (device.get() < 0) throw_errno("cannot open");
    return write_all(device.get(), text);
  }
  const auto path = fs::weakly_canonical(name);
  PendingFile file(path.parent_path(), 0666);
  if (fs::exists(existing) && fchmod(file.descriptor(), static_cast<mode_t>(existing.permissions())) != 0)
    throw_errno("cannot keep the mode");
  write_all(file.descriptor(), text);
  file.publish_over(path);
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
  const Alignment alignment = aligning.align(AlignArguments::Home::File);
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

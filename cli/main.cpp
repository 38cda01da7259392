// The winppd command line: which flags each verb takes.
#include <CLI/CLI.hpp>
#include <clocale>
#include <csignal>

#include "attrs/library/ppd_library.hpp"
#include "attrs/parity/parity.hpp"
#include "cli/output/terminal.hpp"
#include "cli/verbs.hpp"

namespace winppd::cli {
namespace {

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version",
                          "winppd " WINPPD_VERSION " (PPD library: " + std::string(ppd_library_name()) + ")");
    app_.require_subcommand(0, 1);
    app_.footer(
        "A PPD is a file (gzipped or not), a folder, - or -d QUEUE.\n"
        "Exit status: 0 fine, 1 differences, 2 trouble. See winppd(1).\n\n"
        "Example:\n  winppd show printer.ppd");
    add_queries();
    add_queue_verbs();
    add_parity_verbs();
  }

  ExitStatus run(int argc, char** argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::Success& answered) {
      app_.exit(answered);
      return kFine;
    } catch (const CLI::ParseError& error) {
      const auto chosen = app_.get_subcommands();
      const auto verb = chosen.empty() ? "" : chosen.front()->get_name() + " ";
      throw std::runtime_error(error.what() + ("; see `winppd " + verb + "--help`"));
    }
    if (app_.get_subcommands().empty()) {
      print_note(app_.help());
      return kTrouble;
    }
    const CLI::App* chosen = app_.get_subcommands().front();
    collect_ppds(*chosen);
    return verbs_.at(chosen)(request_);
  }

 private:
  CLI::App& add_verb(Verb* verb, const std::string& name, const std::string& summary,
                     const std::string& example) {
    CLI::App* command = app_.add_subcommand(name, summary);
    command->footer("Example:\n  " + example);
    verbs_[command] = verb;
    return *command;
  }

  // One value for each use of the flag, so that it never swallows a positional argument.
  template <typename Item>
  static CLI::Option* add_repeatable(CLI::App& verb, const std::string& name, std::vector<Item>& items,
                                     const std::string& type, const std::string& help) {
    return verb.add_option(name, items, help)->type_name(type)->allow_extra_args(false);
  }

  void add_ppd_flags(CLI::App& verb, const std::string& name, const std::string& help) {
    auto* files = verb.add_option(name, files_, help)->type_name(name.starts_with('-') ? "PPD" : "");
    if (name.starts_with('-')) files->allow_extra_args(false);
    file_options_[&verb] = files;
    add_repeatable(verb, "-d,--queue", queues_, "QUEUE", "Take the PPD of this queue");
    verb.add_flag("--strict", request_.reading.strict, "Make any repair an error");
    add_repeatable(verb, "--include-dir", request_.reading.include_dirs, "DIR",
                   "Let *Include read this folder too")
        ->check(CLI::ExistingDirectory.description(""));
    add_repeatable(verb, "--define", request_.reading.define, "SYMBOL", "Define a symbol for *Ifdef");
    add_repeatable(verb, "--undefine", request_.reading.undefine, "SYMBOL", "Undefine one, such as WINNT_60");
  }

  CLI::Option* add_json(CLI::App& verb) {
    return verb.add_flag("--json", request_.json, "Write JSON, one line for each result");
  }

  void add_jobs(CLI::App& verb) {
    verb.add_option("-j,--jobs", request_.jobs, "Read this many PPDs at once (default: one for each core)")
        ->type_name("N")
        ->check(CLI::Range(1, 256).description(""));
  }

  void add_ignore(CLI::App& verb, const std::string& help) {
    std::vector<std::string> codes;
    for (const auto& check : all_checks()) codes.emplace_back(check.code);
    add_repeatable(verb, "--ignore", request_.ignored, "CODE", help)
        ->delimiter(',')
        ->check(CLI::IsMember(codes).description(""));
  }

  void add_dry_run(CLI::App& verb) {
    verb.add_flag("-n,--dry-run", request_.dry_run, "Say what would happen, and change nothing");
  }

  void add_assume_installed(CLI::App& verb) {
    verb.add_flag("--assume-installed", request_.assume_installed,
                  "Trust that the server has the filter, where that cannot be seen from here");
  }

  void add_queries() {
    auto& all = add_verb(show, "show", "Show the attributes that Windows reads from PPDs",
                         "winppd show printer.ppd --feature PageSize");
    add_ppd_flags(all, "PPD", "Files or folders");
    add_repeatable(all, "--feature", request_.features, "NAME", "Show this feature and its options");
    all.add_flag("--all", request_.all, "Show every feature and option");
    add_json(all);
    add_jobs(all);

    auto& one = add_verb(get, "get", "Print one attribute",
                         "winppd get printer.ppd ImageableArea --feature PageSize --option A4");
    add_ppd_flags(one, "ARGUMENTS", "PPD NAME: the file, and the attribute");
    auto* feature =
        add_repeatable(one, "--feature", request_.features, "NAME", "An attribute of this feature")
            ->expected(1);
    one.add_option("--option", request_.option, "An attribute of this option of the feature")
        ->type_name("NAME")
        ->needs(feature);
    one.add_flag("--raw", request_.raw, "Write the bytes of Windows' buffer")->excludes(add_json(one));
  }

  CLI::App& add_queue_verb(Verb* verb, const std::string& name, const std::string& summary) {
    auto& command = add_verb(verb, name, summary, "winppd " + name + " office");
    auto* queues =
        command.add_option("QUEUE", request_.queues, "Queues of the server that CUPS_SERVER names")
            ->type_name("");
    command.add_flag("--all", request_.all, "Every queue")->excludes(queues);
    return command;
  }

  void add_queue_verbs() {
    auto& attach = add_queue_verb(enable, "enable", "Attach the filter to queues");
    auto& detach = add_queue_verb(disable, "disable", "Detach the filter, and restore the PPD");
    for (auto* verb : {&attach, &detach}) {
      add_dry_run(*verb);
      verb->add_option("--wait", request_.wait_seconds,
                       "How long to wait for a queue that is printing (default: 30)")
          ->type_name("SECONDS");
      verb->add_flag("--force", request_.force,
                     std::string("Then go on all the same; cupsd prints the current job again") +
                         (verb == &attach ? ". Also enable a queue whose jobs can lose copies" : ""));
    }
    add_assume_installed(attach);
    add_json(
        add_queue_verb(status, "status", "Show whether the filter runs on queues, and with what settings"));

    auto& create = add_verb(setup, "setup", "Align a PPD, create a queue with it, and enable the filter",
                            "winppd setup office --ppd WINDOWS.PPD --device socket://printer.example");
    create.add_option("QUEUE", request_.queues, "The new queue")->type_name("")->required()->expected(1);
    add_ppd_flags(create, "--ppd", "The PPD, as Windows has it");
    create.add_option("--device", request_.device, "The printer's device URI")->type_name("URI")->required();
    add_ignore(create, "Leave the cause of this parity finding as it is");
    add_dry_run(create);
    add_assume_installed(create);
  }

  void add_parity_verbs() {
    auto& audit = add_verb(parity, "parity", "Show where Windows and CUPS read PPDs differently",
                           "winppd parity --html drivers/ > report.html");
    add_ppd_flags(audit, "PPD", "Files or folders");
    audit.add_flag("--html", request_.html, "Write one self-contained page")->excludes(add_json(audit));
    audit.add_flag("--all", request_.all, "List every repeat of a finding");
    audit.add_option("--fail-on", request_.fail_on, "Exit 1 on this impact or a worse one (default: output)")
        ->check(CLI::IsMember({"output", "job", "label", "never"}));
    add_ignore(audit, "Leave out findings of this code");
    audit.add_option("--baseline", request_.baseline, "An earlier --json; fail only on what is new")
        ->type_name("FILE");
    add_jobs(audit);

    auto& mend = add_verb(align, "align", "Write a PPD that CUPS reads as Windows reads the original",
                          "winppd align WINDOWS.PPD -o aligned.ppd");
    add_ppd_flags(mend, "PPD", "The original");
    mend.add_option("-o,--output", request_.output, "Where to write it; - for standard output")
        ->type_name("OUT")
        ->required();
    add_ignore(mend, "Leave the cause of this parity finding as it is");

    auto& compare = add_verb(diff, "diff", "Compare two PPDs by their Windows values, or two captured jobs",
                             "winppd diff windows.prn cups.prn");
    add_ppd_flags(compare, "FILES", "A B: two PPDs, or two jobs");
    add_json(compare);

    auto& check = add_verb(verify, "verify", "Check a captured job against what its PPD predicts",
                           "winppd verify from-windows.prn --ppd printer.ppd");
    check.add_option("JOB", request_.job, "A PostScript job, as the printer got it")
        ->type_name("")
        ->required();
    add_ppd_flags(check, "--ppd", "The PPD that it was printed with");
    add_json(check);
  }

  // Files and queues keep the order in which they were typed.
  void collect_ppds(const CLI::App& verb) {
    if (!file_options_.contains(&verb)) return;
    const bool ends_with_name =
        verb.get_name() == "get" && !files_.empty() && files_.size() + queues_.size() > 1;
    if (ends_with_name) {
      request_.attribute = files_.back();
      files_.pop_back();
    }
    auto file = files_.begin();
    auto queue = queues_.begin();
    for (const CLI::Option* option : verb.parse_order()) {
      if (option == file_options_[&verb] && file != files_.end())
        request_.ppds.push_back({PpdInput::Kind::File, *file++});
      if (option->check_lname("queue") && queue != queues_.end())
        request_.ppds.push_back({PpdInput::Kind::Queue, *queue++});
    }
  }

  CLI::App app_{"Read a PPD as Windows' PostScript driver does, on a CUPS server.", "winppd"};
  Request request_;
  std::vector<std::string> files_;
  std::vector<std::string> queues_;
  std::map<const CLI::App*, Verb*> verbs_;
  std::map<const CLI::App*, const CLI::Option*> file_options_;
};

}  // namespace
}  // namespace winppd::cli

int main(int argc, char** argv) {
  std::setlocale(LC_CTYPE, "C.UTF-8");  // For the width of characters; the output is always UTF-8.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    return winppd::cli::CommandLine().run(argc, argv);
  } catch (const std::exception& error) {
    winppd::cli::print_error(error.what());
    return winppd::cli::kTrouble;
  }
}

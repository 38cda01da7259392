#include <CLI/CLI.hpp>

#include "attrs/base/strings.hpp"
#include "cli/output/terminal.hpp"
#include "cli/verb.hpp"
#include "parity/checks/parity.hpp"

namespace winppd::cli {
namespace {

// Newer releases of CLI11 fill a footer as a paragraph, which breaks an example's command in two.
class WithFooter : public CLI::Formatter {
 public:
  explicit WithFooter(std::string footer) : footer_(std::move(footer)) {}

  std::string make_help(const CLI::App* app, std::string name, CLI::AppFormatMode mode) const override {
    return std::string(trim_right(Formatter::make_help(app, std::move(name), mode))) + "\n\n" + footer_ +
           "\n";
  }

 private:
  std::string footer_;
};

}  // namespace

void Flag::required() const { option->required(); }
void Flag::excludes(Flag other) const { option->excludes(other.option); }
void Flag::needs(Flag other) const { option->needs(other.option); }
void Flag::one_of(const std::vector<std::string>& values) const { option->check(CLI::IsMember(values)); }
void Flag::between(unsigned least, unsigned most) const {
  option->check(CLI::Range(least, most).description(""));
}

Flag Flags::add(const std::string& name, bool& given, const std::string& help) {
  return {verb_.add_flag(name, given, help)};
}

Flag Flags::add(const std::string& name, std::string& value, const std::string& type,
                const std::string& help) {
  return {verb_.add_option(name, value, help)->type_name(type)};
}

Flag Flags::add(const std::string& name, unsigned& value, const std::string& type, const std::string& help) {
  return {verb_.add_option(name, value, help)->type_name(type)};
}

// One value for each use of a flag, so that it never swallows a positional argument.
Flag Flags::add(const std::string& name, std::vector<std::string>& values, const std::string& type,
                const std::string& help) {
  return {verb_.add_option(name, values, help)->type_name(type)->allow_extra_args(!name.starts_with('-'))};
}

void Flags::add_ppds(const std::string& name, PpdArguments& ppds, const std::string& help) {
  const auto typed = std::make_shared<std::array<std::vector<std::string>, 3>>();
  const auto* file = add(name, typed->at(0), name.starts_with('-') ? "PPD" : "", help).option;
  const auto* queue = add("-d,--queue", typed->at(1), "QUEUE", "Use the PPD of this queue").option;
  add("--model", ppds.model, "NAME",
      "The printer model to use from a driver package. A part of its name is enough");
  add("--strict", ppds.reading.strict, "Make any repair an error");
  add("--include-dir", typed->at(2), "DIR", "Let *Include read this folder too")
      .option->check(CLI::ExistingDirectory.description(""));
  add("--define", ppds.reading.define, "SYMBOL", "Define a symbol for *Ifdef");
  add("--undefine", ppds.reading.undefine, "SYMBOL", "Undefine a symbol, such as WINNT_60");
  // Files and queues keep the order in which they were typed.
  verb_.callback([=, &ppds, &verb = verb_] {
    const auto& [files, queues, folders] = *typed;
    ppds.reading.include_dirs.assign(folders.begin(), folders.end());
    auto next_file = files.begin();
    auto next_queue = queues.begin();
    for (const CLI::Option* option : verb.parse_order()) {
      if (option == file && next_file != files.end())
        ppds.inputs.push_back({PpdInput::Kind::File, *next_file++});
      if (option == queue && next_queue != queues.end())
        ppds.inputs.push_back({PpdInput::Kind::Queue, *next_queue++});
    }
  });
}

void Flags::add_jobs(unsigned& jobs) {
  add("-j,--jobs", jobs, "N", "Read this many PPDs at once (default: one for each core)").between(1, 256);
}

Flag Flags::add_ignore(std::vector<std::string>& codes, const std::string& help) {
  std::vector<std::string> known;
  for (const auto& check : all_checks()) known.emplace_back(check.code);
  return {add("--ignore", codes, "CODE", help)
              .option->delimiter(',')
              ->check(CLI::IsMember(known).description(""))};
}

ExitStatus run_command_line(const std::vector<Verb>& verbs, int argc, char** argv) {
  CLI::App app("Read a PPD as Windows' PostScript driver does, on a CUPS server.", "winppd");
  app.set_version_flag("--version",
                       "winppd " WINPPD_VERSION " (PPD library: " + std::string(ppd_library_name()) + ")");
  app.require_subcommand(0, 1);
  app.formatter(std::make_shared<WithFooter>(
      "A PPD is a file (gzipped or not), a Windows driver package, a folder, - or -d QUEUE.\n"
      "It exits 0 if all is well, 1 if there are differences, and 2 on an error. See winppd(1).\n\n"
      "Example:\n  winppd show printer.ppd"));
  std::map<std::string, std::function<ExitStatus()>> runs;
  for (const auto& verb : verbs) {
    Flags flags(*app.add_subcommand(verb.name, verb.summary)
                     ->formatter(std::make_shared<WithFooter>("Example:\n  winppd " + verb.name + " " +
                                                              verb.example)));
    runs[verb.name] = verb.declare(flags);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& answered) {
    app.exit(answered);
    return kFine;
  } catch (const CLI::ParseError& error) {
    const auto chosen = app.get_subcommands();
    const auto verb = chosen.empty() ? "" : chosen.front()->get_name() + " ";
    throw std::runtime_error(error.what() + ("; see `winppd " + verb + "--help`"));
  }
  if (!app.get_subcommands().empty()) return runs.at(app.get_subcommands().front()->get_name())();
  print_note(app.help());
  return kTrouble;
}

}  // namespace winppd::cli

// A verb of the command, and the flags that it declares. Only command_line.cpp sees CLI11, which is slow to
// compile.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "cli/ppd_input.hpp"

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace winppd::cli {

/// As diff(1).
enum ExitStatus { kFine = 0, kDifferences = 1, kTrouble = 2 };

/// One flag or argument, as declared.
struct Flag {
  CLI::Option* option;

  void required() const;
  void excludes(Flag other) const;
  void needs(Flag other) const;
  void one_of(const std::vector<std::string>& values) const;
  void between(unsigned least, unsigned most) const;
};

/// A name with no leading dash is a positional argument. `type` is what --help calls the value.
class Flags {
 public:
  explicit Flags(CLI::App& verb) : verb_(verb) {}

  Flag add(const std::string& name, bool& given, const std::string& help);
  Flag add(const std::string& name, std::string& value, const std::string& type, const std::string& help);
  Flag add(const std::string& name, unsigned& value, const std::string& type, const std::string& help);
  Flag add(const std::string& name, std::vector<std::string>& values, const std::string& type,
           const std::string& help);

  /// `name` for files, and the flags that say how to read them.
  void add_ppds(const std::string& name, PpdArguments& ppds, const std::string& help);
  Flag add_json(bool& json) { return add("--json", json, "Write JSON, one line for each result"); }
  void add_show_secrets(bool& shown) { add("--show-secrets", shown, "Do not mask PINs and passwords"); }
  void add_jobs(unsigned& jobs);
  Flag add_ignore(std::vector<std::string>& codes, const std::string& help);

 private:
  CLI::App& verb_;
};

struct Verb {
  std::string name, summary, example;
  /// Declares the flags, and returns what runs the verb once they are parsed. That may throw.
  std::function<std::function<ExitStatus()>(Flags&)> declare;
};

/// For a struct of options that has the members declare(Flags&) and run().
template <typename Options>
std::function<ExitStatus()> declare(Flags& flags) {
  auto options = std::make_shared<Options>();
  options->declare(flags);
  return [options] { return options->run(); };
}

ExitStatus run_command_line(const std::vector<Verb>& verbs, int argc, char** argv);

/// Each has a file under verbs/.
using MakeVerb = Verb();
MakeVerb models, show, get, fix, enable, disable, status, setup, parity, preview, align, inspect, diff,
    verify;

}  // namespace winppd::cli

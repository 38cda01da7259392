// The places that a PPD can be named on the command line.
#pragma once

#include <string>
#include <vector>

#include "attrs/base/file.hpp"
#include "attrs/model/model.hpp"
#include "attrs/prepare/source.hpp"

namespace winppd::cli {

struct PpdInput {
  enum class Kind { File, Queue, BadFolder };
  Kind kind;
  std::string name;
  std::string problem;  ///< What is wrong with a BadFolder.

  /// Both throw Error.
  [[nodiscard]] Source load() const;
  [[nodiscard]] Model read(const ReadOptions& options) const;
  /// `options`, without *Include if this is a queue's PPD.
  [[nodiscard]] ReadOptions restrict(ReadOptions options) const;
};

struct PpdArguments {
  std::vector<PpdInput> inputs;
  ReadOptions reading;
};

/// A file, or standard input for "-". Throws Error.
File open_input(const std::string& name);

/// Replaces each folder with the PPDs in and below it, sorted.
std::vector<PpdInput> expand_folders(const std::vector<PpdInput>& inputs);

/// For a verb that takes exactly one.
const PpdInput& only_ppd(const std::vector<PpdInput>& inputs);

/// Reads it, and prints its warnings.
std::unique_ptr<const Model> read_and_warn(const PpdInput& input, const ReadOptions& options);

}  // namespace winppd::cli

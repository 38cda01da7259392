// The places that a PPD can be named on the command line.
#pragma once

#include <string>
#include <vector>

#include "attrs/base/file.hpp"
#include "attrs/model/model.hpp"
#include "attrs/prepare/source.hpp"

namespace winppd {
class Package;
}

namespace winppd::cli {

struct PpdInput {
  enum class Kind { File, Queue, Member, Unusable };
  Kind kind;
  std::string name;
  Diagnostic problem;  ///< What makes it Unusable.
  std::shared_ptr<const Package> package;
  std::size_t member = 0;

  /// Both throw Error.
  [[nodiscard]] Source load() const;
  [[nodiscard]] Model read(const ReadOptions& options) const;
  /// `options`, without *Include if this is a queue's PPD.
  [[nodiscard]] ReadOptions restrict(ReadOptions options) const;
};

struct PpdArguments {
  std::vector<PpdInput> inputs;
  ReadOptions reading;
  std::string model;  ///< Which of a driver package.
};

/// Replaces each folder with the PPDs in and below it, sorted, and each driver package with its models' PPDs.
std::vector<PpdInput> all_ppds(const PpdArguments& ppds);

/// `input` itself, or the PPD of its one model if it is a driver package. Throws Error.
PpdInput one_ppd(const PpdInput& input, const std::string& model);
/// Neither a folder nor a driver package.
bool is_one_file(const PpdInput& input);
/// Whether it is a folder of PPDs, or a driver package with several PostScript models.
bool holds_several(const PpdInput& input);

/// For a verb that takes exactly one.
PpdInput only_ppd(const PpdArguments& ppds);

/// Reads it, and prints its warnings.
std::unique_ptr<const Model> read_and_warn(const PpdInput& input, const ReadOptions& options);

}  // namespace winppd::cli

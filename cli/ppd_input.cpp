#include "cli/ppd_input.hpp"

#include <unistd.h>

#include "attrs/prepare/prepare.hpp"
#include "cli/output/terminal.hpp"
#include "cli/queue/server.hpp"
#include "filter/job.hpp"

namespace winppd::cli {
namespace {

namespace fs = std::filesystem;

void add_folder(const std::string& folder, std::vector<PpdInput>& inputs) {
  std::vector<std::string> files;
  bool packed = false;
  try {
    for (const auto& file : fs::recursive_directory_iterator(folder)) {
      const auto name = lower_case(file.path().filename().native());
      // "._NAME" is the metadata that macOS leaves beside a file.
      std::error_code ignored;
      if (name.starts_with("._") || !(file.is_regular_file(ignored) || !file.exists(ignored))) continue;
      if (name.ends_with(".ppd") || name.ends_with(".ppd.gz")) files.push_back(file.path());
      packed = packed || name.ends_with(".pp_");
    }
  } catch (const fs::filesystem_error& error) {
    inputs.push_back(
        {PpdInput::Kind::BadFolder, folder, "cannot read all of the folder: " + error.code().message()});
    return;
  }
  if (files.empty()) {
    const std::string advice = packed ? "expand its .pp_ files with `msexpand` first"
                                      : "unpack the driver package into it, or name a file";
    inputs.push_back(
        {PpdInput::Kind::BadFolder, folder, "the folder holds no PPD (*.ppd or *.ppd.gz); " + advice});
  }
  std::ranges::sort(files);
  for (auto& file : files) inputs.push_back({PpdInput::Kind::File, std::move(file)});
}

}  // namespace

Source PpdInput::load() const {
  if (kind == Kind::BadFolder) throw Error({"not-a-ppd", name, 0, problem});
  if (kind == Kind::File)
    return name == "-" ? Source::from_descriptor(STDIN_FILENO, name) : Source::from_file(name);
  Server server;
  return {server.ppd_of(server.queue(name)), name};
}

ReadOptions PpdInput::restrict(ReadOptions options) const {
  static const fs::path queue_ppds = default_server_root() / "ppd";
  std::error_code ignored;
  if (kind == Kind::Queue || fs::equivalent(fs::absolute(name, ignored).parent_path(), queue_ppds, ignored))
    options.follow_includes = false;
  return options;
}

Model PpdInput::read(const ReadOptions& options) const { return Model(prepare(load(), restrict(options))); }

File open_input(const std::string& name) {
  try {
    return name == "-" ? File(dup(STDIN_FILENO)) : File::open(name);
  } catch (const std::system_error& error) {
    throw Error({"unreadable", name, 0, error.what()});
  }
}

std::vector<PpdInput> expand_folders(const std::vector<PpdInput>& inputs) {
  if (inputs.empty()) throw std::runtime_error("give a PPD: a file, a folder, - or -d QUEUE");
  std::vector<PpdInput> expanded;
  for (const auto& input : inputs) {
    if (std::error_code ignored;
        input.kind == PpdInput::Kind::File && fs::is_directory(input.name, ignored)) {
      add_folder(input.name, expanded);
    } else {
      expanded.push_back(input);
    }
  }
  return expanded;
}

const PpdInput& only_ppd(const std::vector<PpdInput>& inputs) {
  if (inputs.size() != 1) throw std::runtime_error("give exactly one PPD: a file, - or -d QUEUE");
  return inputs.front();
}

std::unique_ptr<const Model> read_and_warn(const PpdInput& input, const ReadOptions& options) {
  auto model = std::make_unique<const Model>(prepare(input.load(), input.restrict(options)));
  print_note(folded_warning_lines(model->document().warnings));
  return model;
}

}  // namespace winppd::cli

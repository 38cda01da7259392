#include "cli/ppd_input.hpp"

#include <unistd.h>

#include "attrs/prepare/prepare.hpp"
#include "cli/output/fold.hpp"
#include "cli/output/terminal.hpp"
#include "filter/job.hpp"
#include "package/printer_models.hpp"
#include "queue/cupsd/server.hpp"

#include <utility>

namespace winppd::cli {
namespace {

namespace fs = std::filesystem;

PpdInput unusable(const Diagnostic& problem) { return {PpdInput::Kind::Unusable, problem.file, problem}; }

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
        unusable({"not-a-ppd", folder, 0, "cannot read all of the folder: " + error.code().message()}));
    return;
  }
  if (files.empty()) {
    const std::string advice =
        packed ? "name its INF or one of its .pp_ files" : "name a PPD or a driver package";
    inputs.push_back(
        unusable({"not-a-ppd", folder, 0, "the folder holds no PPD (*.ppd or *.ppd.gz); " + advice}));
  }
  std::ranges::sort(files);
  for (auto& file : files) inputs.push_back({PpdInput::Kind::File, std::move(file)});
}

bool is_folder(const PpdInput& input) {
  std::error_code ignored;
  return input.kind == PpdInput::Kind::File && fs::is_directory(input.name, ignored);
}

bool is_package(const PpdInput& input) {
  return input.kind == PpdInput::Kind::File && is_package_file(input.name);
}

PpdInput ppd_of(const std::shared_ptr<const Package>& package, const PrinterModel& model) {
  if (!model.ppd) return unusable(missing_ppd(model));
  return {.kind = PpdInput::Kind::Member,
          .name = package->name_of(*model.ppd),
          .package = package,
          .member = *model.ppd};
}

void warn(const std::vector<Diagnostic>& warnings) {
  print_note(warning_lines(folded(warnings, Listing::Folded, "`winppd models --all`")));
}

std::vector<PrinterModel> models_named(const Package& package, const std::string& name) {
  std::vector<Diagnostic> warnings;
  auto models = list_models(package, warnings);
  warn(warnings);
  return postscript_models(package, std::move(models), name);
}

// In the package's order, which unpacks fastest. Models that share a PPD give it once.
void add_package(const std::string& name, const std::string& model_name, std::vector<PpdInput>& inputs) {
  try {
    const auto package = std::make_shared<const Package>(name);
    auto models = models_named(*package, model_name);
    warn(model_warnings(*package, models));
    std::ranges::stable_sort(models, {}, &PrinterModel::ppd);
    std::optional<std::size_t> last;
    for (const auto& model : models) {
      if (!model.ppd || std::exchange(last, model.ppd) != model.ppd) inputs.push_back(ppd_of(package, model));
    }
  } catch (const Error& error) {
    inputs.push_back(unusable(error.diagnostic()));
  }
}

}  // namespace

Source PpdInput::load() const {
  if (kind == Kind::Unusable) throw Error(problem);
  if (kind == Kind::Member) return package->read(member);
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

std::vector<PpdInput> all_ppds(const PpdArguments& ppds) {
  if (ppds.inputs.empty())
    throw std::runtime_error("give a PPD: a file, a folder, a driver package, - or -d QUEUE");
  std::vector<PpdInput> expanded;
  for (const auto& input : ppds.inputs) {
    if (is_folder(input) && ppds.model.empty()) {
      add_folder(input.name, expanded);
    } else if (is_folder(input) || is_package(input)) {
      add_package(input.name, ppds.model, expanded);
    } else {
      expanded.push_back(input);
    }
  }
  return expanded;
}

PpdInput one_ppd(const PpdInput& input, const std::string& model) {
  if (is_one_file(input)) return input;
  const auto package = std::make_shared<const Package>(input.name);
  if (is_folder(input) && model.empty() && package->infs().empty())
    throw Error(
        {"unreadable", input.name, 0, "this is a folder with no INF; give one PPD file in it, or --model"});
  const auto models = models_named(*package, model);
  if (models.size() > 1)
    throw ambiguity(*package, models, "the package has " + counted(models.size(), "PostScript model"));
  warn(model_warnings(*package, models));
  return ppd_of(package, models.front());
}

bool is_one_file(const PpdInput& input) { return !is_folder(input) && !is_package(input); }

bool holds_several(const PpdInput& input) {
  if (is_one_file(input)) return false;
  const auto package = std::make_shared<const Package>(input.name);
  if (is_folder(input) && package->infs().empty()) return true;
  std::vector<Diagnostic> said_later;
  return postscript_models(*package, list_models(*package, said_later), "").size() > 1;
}

PpdInput only_ppd(const PpdArguments& ppds) {
  if (ppds.inputs.size() != 1)
    throw std::runtime_error("give exactly one PPD: a file, a driver package, - or -d QUEUE");
  return one_ppd(ppds.inputs.front(), ppds.model);
}

std::unique_ptr<const Model> read_and_warn(const PpdInput& input, const ReadOptions& options) {
  auto model = std::make_unique<const Model>(prepare(input.load(), input.restrict(options)));
  print_note(warning_lines(folded(model->document().warnings, Listing::Folded, "`winppd show --all`")));
  return model;
}

}  // namespace winppd::cli

#include "package/printer_models.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"

namespace winppd {
namespace {

std::vector<Diagnostic> plug_in_warning(const std::vector<PrinterModel>& models) {
  const auto has_plug_in = [](const PrinterModel& model) {
    return model.is_postscript && !model.plug_ins.empty();
  };
  const auto first = std::ranges::find_if(models, has_plug_in);
  if (first == models.end()) return {};
  const auto others = static_cast<std::size_t>(std::count_if(first + 1, models.end(), has_plug_in));
  return {{"vendor-plug-in", first->place.file, first->place.line,
           fmt::format(
               "\"{}\"{} uses a vendor plug-in in Windows ({}), whose features the PPD alone will not give; "
               "--like takes what it adds to a job",
               first->name, others > 0 ? ", like " + counted(others, "more model") + "," : "",
               abbreviate(join(first->plug_ins, ", "), 100))}};
}

}  // namespace

std::string plain_name(std::string_view name) {
  auto text = lower_case(join(words(name), " "));
  for (std::size_t i = 1; i < text.size(); ++i) {
    const auto second = static_cast<unsigned char>(text[i]);
    if (text[i - 1] == '\xc3' && second >= 0x80 && second <= 0x9e) text[i] = static_cast<char>(second + 0x20);
  }
  return text;
}

Diagnostic no_postscript(const Package& package) {
  return {"no-postscript", package.name(), 0,
          "the package has no PostScript driver, only PCL or GPD ones; download the vendor's PostScript (PS) "
          "driver "
          "for the printer, which has a PPD"};
}

std::vector<PrinterModel> postscript_models(const Package& package, std::vector<PrinterModel> models,
                                            const std::string& name) {
  const auto wanted = plain_name(name);
  const auto is_exactly = [&](const PrinterModel& model) { return plain_name(model.name) == wanted; };
  const bool names_other_driver = std::ranges::any_of(models, is_exactly);
  std::erase_if(models, [](const PrinterModel& model) { return !model.is_postscript; });
  if (models.empty()) throw Error(no_postscript(package));
  if (wanted.empty()) return models;
  if (const auto exact = std::ranges::find_if(models, is_exactly); exact != models.end()) return {*exact};
  auto fitting = models;
  std::erase_if(fitting, [&](const PrinterModel& model) {
    return !contains(plain_name(model.name), wanted) &&
           !contains(plain_name(join(model.other_names, "|")), wanted);
  });
  if (fitting.size() == 1) return fitting;
  if (!fitting.empty())
    throw ambiguity(package, fitting, fmt::format("\"{}\" fits {} models", name, fitting.size()));
  throw ambiguity(package, models,
                  fmt::format("\"{}\" {}", name,
                              names_other_driver ? "is not a PostScript model" : "fits no PostScript model"));
}

Error ambiguity(const Package& package, const std::vector<PrinterModel>& models, const std::string& problem) {
  constexpr std::size_t kMostListed = 60;
  std::vector<std::string> names;
  for (const auto& model : std::span(models).first(std::min(models.size(), kMostListed)))
    names.push_back('"' + abbreviate(model.name, 200) + '"');
  if (models.size() > kMostListed)
    names.push_back(fmt::format("and {} more that `winppd models` lists", models.size() - kMostListed));
  return Error({"which-model", package.name(), 0, problem + "; choose with --model: " + join(names, ", ")});
}

Diagnostic missing_ppd(const PrinterModel& model) {
  return {"missing-file", model.place.file, model.place.line,
          fmt::format("\"{}\" needs {}, which is missing; give the whole download, not a part of it",
                      model.name, model.data_file)};
}

std::vector<Diagnostic> model_warnings(const Package& package, const std::vector<PrinterModel>& models) {
  auto warnings = plug_in_warning(models);
  for (const auto& model : models) {
    if (!model.stub.empty() && model.ppd)
      warnings.push_back({"stub-data-file", model.place.file, model.place.line,
                          fmt::format("\"{}\" names {}, a stub with no code; taking {}, which it copies too",
                                      model.name, model.stub, package.members()[*model.ppd].path)});
  }
  return warnings;
}

}  // namespace winppd

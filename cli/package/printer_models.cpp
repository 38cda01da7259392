#include "cli/package/printer_models.hpp"

#include <fmt/core.h>

#include <array>
#include <set>
#include <span>

#include "attrs/base/strings.hpp"
#include "attrs/base/unicode.hpp"
#include "attrs/prepare/limits.hpp"
#include "attrs/prepare/prepare.hpp"
#include "cli/package/inf_models.hpp"
#include "cli/package/limits.hpp"

namespace winppd::cli {
namespace {

// Lower case, for ASCII and Latin-1, with single spaces.
std::string folded(std::string_view name) {
  auto text = lower_case(join(words(name), " "));
  for (std::size_t i = 1; i < text.size(); ++i) {
    const auto second = static_cast<unsigned char>(text[i]);
    if (text[i - 1] == '\xc3' && second >= 0x80 && second <= 0x9e) text[i] = static_cast<char>(second + 0x20);
  }
  return text;
}

bool is_in_english_folder(std::string_view path) {
  const auto lower = '/' + lower_case(path);
  return std::ranges::any_of(
      std::array{"/en/", "/eng/", "/enu/", "/english/", "/en-us/", "/en_us/", "/1033/"},
      [&](const char* folder) { return contains(lower, folder); });
}

std::vector<InfModel> read_inf(const Package& package, std::size_t inf) {
  try {
    return models_in(InfFile(package.read(inf).bytes));
  } catch (const PackageError& error) {
    throw Error({"limit", package.name_of(inf), 0, error.what()});
  }
}

// Of one model's editions, that which has its PPD counts, then the English one, then that for x64.
std::vector<PrinterModel> models_of_infs(const Package& package) {
  struct Known {
    std::size_t index;
    std::array<bool, 4> merit;
    std::set<std::string> ids;
  };
  std::vector<PrinterModel> models;
  std::map<std::string, Known> by_name;
  for (const auto inf : package.infs()) {
    for (auto& entry : read_inf(package, inf)) {
      PrinterModel model{
          .name = entry.name,
          .plug_ins = std::move(entry.plug_ins),
          .is_postscript = has_extension(entry.data_file, ".ppd") || has_extension(entry.data_file, ".spd"),
          .data_file = entry.data_file.substr(entry.data_file.find_last_of("/\\") + 1),
          .place = {"", package.name_of(inf), entry.line}};
      if (model.is_postscript) model.ppd = package.find(inf, entry.data_file);
      const std::array merit{model.ppd.has_value(), model.is_postscript,
                             is_in_english_folder(package.members()[inf].path), entry.is_for_x64};
      const auto [found, is_new] = by_name.try_emplace(folded(model.name), Known{models.size(), merit});
      Known& known = found->second;
      if (is_new) models.push_back(model);
      if (merit > known.merit) {
        known.merit = merit;
        model.hardware_ids = std::move(models[known.index].hardware_ids);
        models[known.index] = std::move(model);
      }
      for (auto& id : entry.hardware_ids) {
        if (known.ids.insert(lower_case(id)).second)
          models[known.index].hardware_ids.push_back(std::move(id));
      }
    }
  }
  return models;
}

// A file that is no PPD goes by its path, and gives its error when it is chosen.
std::vector<std::string> names_of(Source source) {
  std::vector<std::string> names;
  source.index_bulk = false;
  try {
    const Document document = prepare(std::move(source), {});
    for (const auto* keyword : {"ModelName", "NickName", "ShortNickName"}) {
      const Entry* entry = document.first({keyword});
      if (entry == nullptr || trim(entry->value).empty()) continue;
      const auto bytes = decode_hex(trim(entry->value));
      names.push_back(document.code_page != nullptr && !entry->utf8 ? to_utf8(bytes, document.code_page)
                                                                    : guess_utf8(bytes));
    }
  } catch (const Error&) {
    names.clear();
  }
  return names;
}

// Copies of one PPD are one model. Different PPDs of one name are told apart by their paths.
void add_models_of_ppds(const Package& package, std::vector<PrinterModel>& models) {
  const auto& members = package.members();
  const std::size_t first = models.size();
  std::map<std::string, std::set<std::size_t>> editions;
  for (std::size_t i = 0; i < members.size(); ++i) {
    const auto& path = members[i].path;
    const bool is_named_ppd = has_extension(path, ".ppd") || lower_case(path).ends_with(".ppd.gz");
    if (!is_named_ppd && members.size() > 1) continue;
    if (!is_named_ppd && members[i].size > limits::kBytes) continue;
    Source source = package.read(i);
    const auto digest = std::hash<std::string>()(source.bytes);
    auto names = names_of(std::move(source));
    if (names.empty() && !is_named_ppd) continue;
    const auto name = names.empty() ? path : names.front();
    if (editions[folded(name)].insert(digest).second)
      models.push_back({.name = name,
                        .other_names = std::move(names),
                        .is_postscript = true,
                        .ppd = i,
                        .data_file = path});
  }
  for (auto& model : std::span(models).subspan(first)) {
    if (editions[folded(model.name)].size() > 1) model.name += " (" + model.data_file + ")";
  }
}

}  // namespace

Diagnostic no_postscript(const Package& package) {
  return {"no-postscript", package.name(), 0,
          "the package has no PostScript driver, only PCL or GPD ones; download the vendor's PostScript (PS) "
          "driver "
          "for the printer, which has a PPD"};
}

std::vector<PrinterModel> list_models(const Package& package) {
  auto models = models_of_infs(package);
  if (!package.has_named_inf() && std::ranges::none_of(models, &PrinterModel::is_postscript))
    add_models_of_ppds(package, models);
  if (!models.empty()) return models;
  if (std::ranges::any_of(package.members(),
                          [](const auto& member) { return has_extension(member.path, ".gpd"); }))
    throw Error(no_postscript(package));
  const auto& unopened = package.unopened();
  throw Error(
      {"not-a-ppd", package.name(), 0,
       "it holds no PPD and no printer's INF; " +
           (unopened.empty() ? "download the vendor's PostScript (PS) driver"
                             : fmt::format("they may be inside {}: unpack that and give it, or download the "
                                           "vendor's \"driver only\" PostScript package",
                                           unopened.front()))});
}

std::vector<PrinterModel> postscript_models(const Package& package, const std::string& name) {
  auto models = list_models(package);
  const auto wanted = folded(name);
  const auto is_exactly = [&](const PrinterModel& model) { return folded(model.name) == wanted; };
  const bool names_other_driver = std::ranges::any_of(models, is_exactly);
  std::erase_if(models, [](const PrinterModel& model) { return !model.is_postscript; });
  if (models.empty()) throw Error(no_postscript(package));
  if (wanted.empty()) return models;
  if (const auto exact = std::ranges::find_if(models, is_exactly); exact != models.end()) return {*exact};
  auto fitting = models;
  std::erase_if(fitting, [&](const PrinterModel& model) {
    return !contains(folded(model.name), wanted) && !contains(folded(join(model.other_names, "|")), wanted);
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
          fmt::format("\"{}\" needs {}, which is missing; give the whole download, not a part of it, or "
                      "download it again",
                      model.name, model.data_file)};
}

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

}  // namespace winppd::cli

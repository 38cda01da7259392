#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "attrs/base/strings.hpp"
#include "package/inf_models.hpp"
#include "package/ppd_facts.hpp"
#include "package/printer_models.hpp"

namespace winppd {
namespace {

bool is_in_english_folder(std::string_view path) {
  const auto lower = '/' + lower_case(path);
  return std::ranges::any_of(
      std::array{"/en/", "/eng/", "/enu/", "/english/", "/en-us/", "/en_us/", "/1033/"},
      [&](const char* folder) { return contains(lower, folder); });
}

class Lister {
 public:
  explicit Lister(const Package& package) : package_(package) {}

  std::vector<PrinterModel> models;
  std::vector<Diagnostic> faults;

  void add_models_of_infs() {
    package_.expect(package_.infs());
    std::vector<std::pair<std::size_t, InfModel>> entries;
    for (const auto inf : package_.infs()) {
      for (auto& entry : read_inf(inf)) entries.emplace_back(inf, std::move(entry));
    }
    // An excluded model still serves where the package offers nothing else.
    const bool offers_postscript = std::ranges::any_of(
        entries, [](const auto& own) { return own.second.is_postscript && !own.second.is_excluded; });
    for (auto& [inf, entry] : entries) {
      if (!entry.is_excluded || (entry.is_postscript && !offers_postscript))
        add_edition(inf, std::move(entry));
    }
  }

  // Copies of one PPD are one model. Different PPDs of one name are told apart by their paths.
  void add_models_of_ppds() {
    std::map<std::string, std::set<std::size_t>> editions;
    std::set<std::string> included;
    std::vector<PrinterModel> found;
    for (const auto member : ppd_members()) {
      auto source = try_read(member);
      if (!source) continue;
      const auto& path = package_.members()[member].path;
      const auto digest = std::hash<std::string>()(source->bytes);
      auto facts = facts_of(std::move(*source));
      included.insert(facts.includes.begin(), facts.includes.end());
      // A file that is no PPD goes by its path, and gives its error when it is chosen.
      const bool is_fragment = facts.kind == PpdFacts::Kind::Fragment && package_.members().size() > 1;
      if (is_fragment || (facts.names.empty() && !has_ppd_name(path))) continue;
      const auto name = facts.names.empty() ? path : facts.names.front();
      if (editions[plain_name(name)].insert(digest).second)
        found.push_back({.name = name,
                         .other_names = std::move(facts.names),
                         .is_postscript = true,
                         .ppd = member,
                         .data_file = path});
    }
    for (auto& model : found) {
      if (included.contains(package_.name_of(*model.ppd)) && model.other_names.empty()) continue;
      if (editions[plain_name(model.name)].size() > 1) model.name += " (" + model.data_file + ")";
      models.push_back(std::move(model));
    }
  }

 private:
  struct Known {
    std::size_t index;
    std::array<bool, 4> merit;
    std::set<std::string> ids;
  };

  static bool has_ppd_name(std::string_view path) {
    return has_extension(path, ".ppd") || lower_case(path).ends_with(".ppd.gz");
  }

  // A package of one file may have any name.
  [[nodiscard]] std::vector<std::size_t> ppd_members() const {
    const auto& members = package_.members();
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (has_ppd_name(members[i].path) || (members.size() == 1 && members[i].size <= limits::kBytes))
        found.push_back(i);
    }
    package_.expect(found);
    return found;
  }

  std::optional<Source> try_read(std::size_t member) {
    try {
      return package_.read(member);
    } catch (const Error& error) {
      faults.push_back(error.diagnostic());
      return std::nullopt;
    }
  }

  std::vector<InfModel> read_inf(std::size_t inf) {
    try {
      auto source = try_read(inf);
      return source ? models_in(InfFile(std::move(source->bytes))) : std::vector<InfModel>();
    } catch (const PackageError& error) {
      throw Error({"limit", package_.name_of(inf), 0, error.what()});
    }
  }

  PpdFacts::Kind kind_of(std::size_t member) {
    const auto [known, is_new] = kinds_.try_emplace(member, PpdFacts::Kind::Other);
    if (auto source = is_new ? try_read(member) : std::nullopt)
      known->second = facts_of(std::move(*source)).kind;
    return known->second;
  }

  // Some universal drivers name a stub as their data file, and copy the real PPD beside it.
  void find_ppd(PrinterModel& model, std::size_t inf, const InfModel& entry) {
    model.ppd = package_.find(inf, entry.data_file);
    if (entry.other_ppds.empty() || !model.ppd || kind_of(*model.ppd) != PpdFacts::Kind::Stub) return;
    for (const auto& path : entry.other_ppds) {
      const auto other = package_.find(inf, path);
      if (!other || kind_of(*other) != PpdFacts::Kind::Whole) continue;
      model.ppd = other;
      model.stub = model.data_file;
      return;
    }
  }

  // Of one model's editions, that which has its PPD counts, then the English one, then that for x64.
  void add_edition(std::size_t inf, InfModel entry) {
    PrinterModel model{.name = entry.name,
                       .plug_ins = std::move(entry.plug_ins),
                       .is_postscript = entry.is_postscript,
                       .data_file = entry.data_file.substr(entry.data_file.find_last_of("/\\") + 1),
                       .place = {"", package_.name_of(inf), entry.line}};
    if (model.is_postscript) find_ppd(model, inf, entry);
    const std::array merit{model.ppd.has_value(), model.is_postscript,
                           is_in_english_folder(package_.members()[inf].path), entry.is_for_x64};
    const auto [found, is_new] = by_name_.try_emplace(plain_name(model.name), Known{models.size(), merit});
    Known& known = found->second;
    if (is_new) models.push_back(model);
    if (merit > known.merit) {
      known.merit = merit;
      model.hardware_ids = std::move(models[known.index].hardware_ids);
      models[known.index] = std::move(model);
    }
    for (auto& id : entry.hardware_ids) {
      if (known.ids.insert(lower_case(id)).second) models[known.index].hardware_ids.push_back(std::move(id));
    }
  }

  const Package& package_;
  std::map<std::string, Known> by_name_;
  std::map<std::size_t, PpdFacts::Kind> kinds_;
};

Diagnostic nothing_found(const Package& package) {
  if (std::ranges::any_of(package.members(),
                          [](const auto& member) { return has_extension(member.path, ".gpd"); }))
    return no_postscript(package);
  const auto& unopened = package.unopened();
  return {
      "not-a-ppd", package.name(), 0,
      "it holds no PPD and no printer's INF; " +
          (unopened.empty() ? "download the vendor's PostScript (PS) driver"
                            : fmt::format("they may be inside {}: unpack that and give it, or download the "
                                          "vendor's \"driver only\" PostScript package",
                                          unopened.front()))};
}

}  // namespace

std::vector<PrinterModel> list_models(const Package& package, std::vector<Diagnostic>& warnings) {
  Lister lister(package);
  lister.add_models_of_infs();
  if (!package.has_named_inf() && std::ranges::none_of(lister.models, &PrinterModel::is_postscript))
    lister.add_models_of_ppds();
  std::ranges::move(package.faults(), std::back_inserter(lister.faults));
  if (lister.models.empty())
    throw Error(lister.faults.empty() ? nothing_found(package) : lister.faults.front());
  std::set<std::string> named;
  for (const auto& fault : lister.faults) {
    if (named.insert(fault.file).second)
      warnings.push_back({"unreadable-member", fault.file, 0, "passed over: " + fault.message});
  }
  return std::move(lister.models);
}

}  // namespace winppd

#include "package/inf_models.hpp"

#include <set>

#include "attrs/base/strings.hpp"
#include "package/limits.hpp"

namespace winppd {
namespace {

using Section = InfFile::Section;
using Strings = std::vector<std::string>;

const Section kNoLines;

// "amd64" for NTamd64.6.1. No decoration, or a bare NT, means x86.
std::string architecture_of(std::string_view decoration) {
  const auto name = lower_case(decoration.substr(0, decoration.find('.')));
  return name.size() > 2 && name.starts_with("nt") ? name.substr(2) : "x86";
}

bool is_windows_own(std::string_view file) {
  return is_one_of(lower_case(file),
                   {"pscript5.dll", "ps5ui.dll", "pscript.dll", "pscrptui.dll", "iconlib.dll", "psmon.dll",
                    "pjlmon.dll", "mxdwdrv.dll", "xpssvcs.dll", "printconfig.dll"});
}

bool has_ppd_name(std::string_view file) {
  return lower_case(file).ends_with(".ppd") || lower_case(file).ends_with(".spd");
}

// A core driver is listed like a model, under a GUID.
bool is_guid(std::string_view name) {
  constexpr std::size_t kLength = 38;
  return name.size() == kLength && name.starts_with('{') && name.ends_with('}');
}

// By the driver that the entries name, which is in lower case. Where they name none, by the data file.
bool is_postscript_driver(std::string_view driver, std::string_view data_file) {
  constexpr std::string_view kPscriptCore = "{d20ea372-dd35-4950-9ed8-a6335afe79f1}";
  constexpr std::string_view kUnidrvCore = "{d20ea372-dd35-4950-9ed8-a6335afe79f0}";
  if (lower_case(data_file).ends_with(".gpd")) return false;
  if (contains(driver, "pscript") || contains(driver, kPscriptCore)) return true;
  return !contains(driver, "unidrv") && !contains(driver, kUnidrvCore) && has_ppd_name(data_file);
}

class ModelReader {
 public:
  explicit ModelReader(const InfFile& inf) : inf_(inf) {}

  std::vector<InfModel> read() && {
    const auto kind = values(inf_.section("Version"), "Class");
    const Section* makers = inf_.section("Manufacturer");
    if (makers == nullptr || (!kind.empty() && !equal_ignoring_case(kind.front(), "Printer"))) return {};
    read_exclusions();
    for (const auto& maker : *makers) {
      const auto& name = maker.fields.front();
      add_models(inf_.section(name), "x86");
      for (std::size_t i = 1; i < maker.fields.size(); ++i)
        add_models(inf_.section(name + '.' + maker.fields[i]), architecture_of(maker.fields[i]));
    }
    return std::move(models_);
  }

 private:
  struct CopiedFile {
    std::string name, source;
  };

  // Sections can name each other so often that the work would be the square of the file.
  void spend(std::size_t steps) {
    constexpr std::size_t kMostSteps = 20'000'000;
    if ((steps_ += steps) > kMostSteps) throw PackageError::over("references between an INF's sections");
  }

  const std::string& kept(const std::string& text) {
    spend(text.size() / 2 + 16);
    return text;
  }

  Strings values(const Section* section, std::string_view key) {
    Strings found;
    if (section == nullptr) return found;
    const auto [index, is_new] = lines_by_key_.try_emplace(section);
    for (const auto& line : is_new ? *section : kNoLines) index->second.emplace(lower_case(line.key), &line);
    for (auto [line, end] = index->second.equal_range(lower_case(key)); line != end; ++line) {
      for (const auto& field : line->second->fields) found.push_back(kept(field));
    }
    return found;
  }

  // "*" is left aside: such a driver is installed by Plug and Play, and its models are real.
  void read_exclusions() {
    const Section* flags = inf_.section("ControlFlags");
    for (const auto& line : flags != nullptr ? *flags : kNoLines) {
      if (!starts_with_one_of(lower_case(line.key), {"excludefromselect", "alwaysexcludefromselect"}))
        continue;
      for (const auto& id : line.fields) excluded_.insert(lower_case(id));
    }
  }

  void add_models(const Section* section, const std::string& architecture) {
    if (section == nullptr || !read_.insert(section).second) return;
    std::map<std::string, InfModel> installs;
    for (const auto& line : *section) {
      if (line.key.empty() || is_guid(line.key)) continue;
      const auto [known, is_new] = installs.try_emplace(line.fields.front());
      if (is_new) known->second = install(line.fields.front(), architecture);
      InfModel& model = models_.emplace_back(known->second);
      kept(model.data_file + join(model.plug_ins, "") + join(model.other_ppds, ""));
      model.name = line.key;
      model.line = line.number;
      std::copy_if(line.fields.begin() + 1, line.fields.end(), std::back_inserter(model.hardware_ids),
                   [](const std::string& id) { return !id.empty(); });
      model.is_excluded =
          !model.hardware_ids.empty() && excluded_.contains(lower_case(model.hardware_ids.front()));
    }
  }

  [[nodiscard]] const Section* decorated(const std::string& name, const std::string& architecture) const {
    for (const auto& suffix : {".NT" + architecture, std::string(".NT"), std::string()}) {
      if (const Section* section = inf_.section(name + suffix)) return section;
    }
    return nullptr;
  }

  // An install section's own entries come before those of its data section.
  InfModel install(const std::string& name, const std::string& architecture) {
    std::vector<const Section*> sections{decorated(name, architecture)};
    for (const auto* key : {"DataSection", "Needs"}) {
      for (const auto& other : values(sections.front(), key))
        sections.push_back(decorated(other, architecture));
    }
    const auto entry = [&](std::string_view key) {
      Strings found;
      for (const Section* section : sections)
        std::ranges::move(values(section, key), std::back_inserter(found));
      return found;
    };
    auto files = copied_files(entry("CopyFiles"));
    const auto data_file = data_file_among(files, entry("DataFile"), name);
    InfModel model{.data_file = source_path(data_file, architecture), .is_for_x64 = architecture == "amd64"};

    std::string driver;
    for (const auto* key :
         {"DriverFile", "DataSection", "Needs", "CoreDriverSections", "CoreDriverDependencies"})
      driver += lower_case(join(entry(key), ",")) + ',';
    model.is_postscript = is_postscript_driver(driver, data_file);
    for (const auto& file : files) {
      if (has_ppd_name(file.name) && !equal_ignoring_case(file.source, data_file))
        model.other_ppds.push_back(source_path(file.source, architecture));
    }
    for (const auto* key : {"DriverFile", "ConfigFile"}) {
      for (const auto& file : entry(key)) files.push_back({file});
    }
    // These two carry the job, and add no feature.
    const auto carriers =
        lower_case(join(entry("LanguageMonitor"), ",") + join(entry("PrintProcessor"), ","));
    std::set<std::string> seen;
    for (const auto& file : files) {
      const auto lower = lower_case(file.name);
      if (lower.ends_with(".dll") && !is_windows_own(lower) && !contains(carriers, lower) &&
          seen.insert(lower).second)
        model.plug_ins.push_back(file.name);
    }
    return model;
  }

  // "@file", or a section whose lines are "name" or "name, name on the disk".
  std::vector<CopiedFile> copied_files(const Strings& lists) {
    std::vector<CopiedFile> files;
    for (const auto& list : lists) {
      if (list.starts_with('@')) files.push_back({list.substr(1), list.substr(1)});
      const Section* section = inf_.section(list);
      if (section == nullptr) continue;
      for (const auto& line : *section) {
        const bool renamed = line.fields.size() > 1 && !line.fields[1].empty();
        files.push_back({kept(line.fields[0]), kept(line.fields[renamed ? 1 : 0])});
      }
    }
    return files;
  }

  // A version 4 driver names its data file in a manifest, not here, but copies it.
  static std::string data_file_among(const std::vector<CopiedFile>& files, const Strings& stated,
                                     const std::string& section) {
    const auto& name = stated.empty() ? section : stated.front();
    const auto is_data = [](const std::string& file) {
      return lower_case(file).ends_with(".ppd") || lower_case(file).ends_with(".gpd");
    };
    const bool is_named = !stated.empty() || is_data(name);
    const auto found = std::ranges::find_if(files, [&](const CopiedFile& file) {
      return is_named ? equal_ignoring_case(file.name, name) : is_data(file.name);
    });
    return found != files.end() ? found->source : name;
  }

  // [SourceDisksFiles] has "file = disk, folder", and [SourceDisksNames] "disk = name, cabinet, , folder".
  std::string source_path(const std::string& file, const std::string& architecture) {
    const auto entry = [&](const std::string& section, const std::string& key) {
      auto fields = values(inf_.section(section + '.' + architecture), key);
      if (fields.empty()) fields = values(inf_.section(section), key);
      fields.resize(4);
      return fields;
    };
    const auto place = entry("SourceDisksFiles", file);
    return "./" + entry("SourceDisksNames", place[0])[3] + '/' + place[1] + '/' + file;
  }

  const InfFile& inf_;
  std::set<const Section*> read_;
  std::map<const Section*, std::multimap<std::string, const InfFile::Line*>> lines_by_key_;
  std::set<std::string> excluded_;
  std::vector<InfModel> models_;
  std::size_t steps_ = 0;
};

}  // namespace

std::vector<InfModel> models_in(const InfFile& inf) { return ModelReader(inf).read(); }

}  // namespace winppd

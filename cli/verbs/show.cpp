#include <fmt/core.h>

#include <utility>

#include "attrs/base/in_order.hpp"
#include "cli/lookup.hpp"
#include "cli/output/fold.hpp"
#include "cli/output/job_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/output/value_output.hpp"
#include "cli/verb.hpp"
#include "filter/text/describe.hpp"
#include "parity/jobs/secrets.hpp"
#include "queue/preview/typed_options.hpp"

namespace winppd::cli {
namespace {

struct ShowVerb {
  PpdArguments ppds;
  std::vector<std::string> features, settings;
  bool all = false, json = false;
  unsigned jobs = 0;
  Secrets secrets;

  void declare(Flags& flags) {
    flags.add_ppds("PPD", ppds, "Files or folders");
    flags.add("--feature", features, "NAME", "Show this feature and its options");
    flags.add("-o,--option", settings, "NAME=VALUE",
              "Mark the options that cannot be combined with this setting");
    flags.add("--all", all, "Show every feature, option and warning");
    flags.add_json(json);
    flags.add_jobs(jobs);
    flags.add_show_secrets(secrets.shown);
  }
  [[nodiscard]] ExitStatus run() const;
};

void write_attributes(JsonWriter& json, const Item& item) {
  json.object([&] {
    for_each_attribute(item, [&](const Attribute& attribute, const Value& value) {
      json.key(attribute.name).object([&] { write_value(json, attribute, value); });
    });
  });
}

std::vector<Choice> reasons_against(const Dialog& dialog, const Feature& feature, const Option& option) {
  const Choice choice{dialog.ppd().index_of(feature),
                      static_cast<std::size_t>(&option - feature.options.data())};
  return dialog.ppd().constraints().reasons(dialog.choices(), choice);
}

// A driver feature has no item, and neither it nor its options have attributes.
void write_feature(JsonWriter& json, const Dialog& dialog, std::string_view keyword,
                   const ShowVerb& options) {
  const Model& ppd = dialog.ppd();
  const auto write_bare = [&](std::string_view name) {
    json.key("keyword").string(name);
    json.key("attributes").object([] {});
  };
  const Feature* feature = ppd.find(keyword);
  if (feature == nullptr) {
    write_bare(keyword);
    json.key("options").objects(dialog.options(keyword).value_or(List()), write_bare);
    json.key("selected").string(dialog.driver_option(keyword));
    return;
  }
  json.key("keyword").string(keyword);
  write_attributes(json.key("attributes"), {ppd, feature});
  json.key("options").objects(feature->options, [&](const Option& option) {
    json.key("keyword").string(option.keyword);
    write_attributes(json.key("attributes"), {ppd, feature, &option});
    if (options.settings.empty() && std::ranges::count(options.features, keyword) == 0) return;
    json.key("constrained_by").objects(reasons_against(dialog, *feature, option), [&](Choice reason) {
      json.key("feature").string(ppd.key(reason).keyword).key("option").string(ppd.key(reason).option);
    });
  });
}

std::string attributes_json(const Dialog& dialog, std::string_view source, const ShowVerb& options) {
  JsonWriter json;
  json.key("source").string(source);
  write_warnings(json, dialog.ppd().document().warnings);
  write_attributes(json.key("global"), {dialog.ppd()});
  auto keywords = dialog.features();
  std::stable_partition(keywords.begin(), keywords.end(),
                        [](const std::string& keyword) { return !keyword.starts_with('%'); });
  json.key("features").objects(keywords, [&](std::string_view keyword) {
    write_feature(json, dialog, keyword, options);
  });
  return json.finish();
}

Table::Cell origin_cell(const Value& value) {
  return {describe_origin(value), value.origin == Origin::Assumed ? Style::Yellow : Style::Dim};
}

std::string attribute_table_text(const Item& item, std::size_t indent, const Secrets& secrets = {}) {
  Table table;
  for_each_attribute(item, [&](const Attribute& attribute, const Value& value) {
    auto text = value_text(value.data, attribute.unit);
    if (attribute.name == "Invocation") text = secrets.text(text);
    table.add({{std::string(attribute.name)},
               origin_cell(value),
               text.empty() ? Table::Cell{"(empty)", Style::Dim} : Table::Cell{std::move(text)}});
  });
  return table.text(indent);
}

std::string feature_text(const Dialog& dialog, const Feature& feature, const Secrets& secrets) {
  const Model& ppd = dialog.ppd();
  std::string text = "\n" + styled(fmt::format("Feature {}", feature.keyword), Style::Bold) + "\n" +
                     attribute_table_text({ppd, &feature}, 2);
  for (const auto& option : feature.options) {
    const auto reasons = choices_text(ppd, reasons_against(dialog, feature, option));
    text += "\n  " + styled(fmt::format("Option {}", option.keyword), Style::Bold) +
            (reasons.empty() ? "" : styled("  constrained by " + reasons, Style::Yellow)) + "\n" +
            attribute_table_text({ppd, &feature, &option}, 4, secrets);
  }
  return text;
}

std::string driver_feature_text(const Dialog& dialog, const DriverFeature& feature) {
  Table table;
  table.add({{"Selected"}, {dialog.has(feature) ? dialog.driver_option(feature.keyword) : "not available"}});
  if (const auto options = dialog.options(feature.keyword)) table.add({{"Options"}, {join(*options, ", ")}});
  if (feature.kind == DriverFeature::Kind::Number)
    table.add({{"Range"}, {fmt::format("0 to {}", feature.most)}});
  return "\n" + styled(fmt::format("Feature {}", feature.keyword), Style::Bold) + "\n" + table.text();
}

std::string feature_summary(const Dialog& dialog) {
  const Model& ppd = dialog.ppd();
  Table table;
  table.add({{"Feature", Style::Bold},
             {"Options", Style::Bold},
             {"Default", Style::Bold},
             {"From", Style::Bold},
             {"Shown as", Style::Bold}});
  for (const auto& feature : ppd.features()) {
    const Item item{ppd, &feature};
    table.add({{std::string(feature.keyword)},
               {std::to_string(feature.options.size()), Style::Plain, true},
               {std::string(feature.default_option().keyword)},
               origin_cell(value_of(item, "DefaultOption")),
               {data_of<Unicode>(item, "DisplayName").utf8}});
  }
  for (const auto& feature : kDriverFeatures) {
    if (!dialog.has(feature)) continue;
    const Value value = initial_option(ppd, feature);
    const auto options = dialog.options(feature.keyword);
    table.add({{std::string(feature.keyword)},
               {options ? std::to_string(options->size()) : "", Style::Plain, true},
               {describe(value.data, Unit::Plain)},
               origin_cell(value)});
  }
  return "\n" + table.text();
}

std::string attributes_text(const Dialog& dialog, std::string_view source, const ShowVerb& options) {
  const Model& ppd = dialog.ppd();
  std::string text = styled(source, Style::Bold) + "\n";
  if (options.features.empty() || options.all)
    text += attribute_table_text({ppd}, 2) + feature_summary(dialog);
  for (const auto& feature : ppd.features()) {
    if (options.all || std::ranges::count(options.features, feature.keyword) > 0)
      text += feature_text(dialog, feature, options.secrets);
  }
  for (const auto& name : options.features) {
    if (const DriverFeature* feature = find_driver_feature(name))
      text += driver_feature_text(dialog, *feature);
  }
  return text;
}

struct Shown {
  std::string output, notes;
  bool failed = false;
};

Shown show_one(const PpdInput& input, const ShowVerb& options) {
  try {
    const Model ppd = input.read(options.ppds.reading);
    for (const auto& name : options.features) {
      if (find_driver_feature(name) == nullptr) require_feature(ppd, name);
    }
    const TypedOptions typed(ppd, ppd.defaults(), options.settings);
    auto warnings = ppd.document().warnings;
    for (const auto& note : typed.notes)
      warnings.push_back({"bad-option", input.name, 0, options.secrets.with(ppd, typed.for_cups).text(note)});
    return {(options.json ? attributes_json : attributes_text)(typed.dialog, input.name, options),
            warning_lines(folded(warnings, listing_for(options.all)))};
  } catch (const std::runtime_error& error) {
    return {options.json ? error_json(input.name, error) : "", error_line(error.what()), true};
  }
}

ExitStatus ShowVerb::run() const {
  ExitStatus status = kFine;
  bool first = true;
  process_in_order(
      all_ppds(ppds), jobs, [&](const PpdInput& input) { return show_one(input, *this); },
      [&](const Shown& shown) {
        if (!json && !shown.failed && !std::exchange(first, false)) print("\n");
        print_note(shown.notes);
        print(shown.output);
        if (shown.failed) status = kTrouble;
      });
  return status;
}

}  // namespace

Verb show() {
  return {"show", "Show the attributes that Windows reads from PPDs",
          "printer.ppd --feature Duplex -o PageSize=Env10", declare<ShowVerb>};
}

}  // namespace winppd::cli

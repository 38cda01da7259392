#include <fmt/core.h>

#include <utility>

#include "attrs/model/driver_features.hpp"
#include "cli/in_order.hpp"
#include "cli/lookup.hpp"
#include "cli/output/job_output.hpp"
#include "cli/output/terminal.hpp"
#include "cli/output/value_output.hpp"
#include "cli/verb.hpp"
#include "filter/text/describe.hpp"

namespace winppd::cli {
namespace {

struct Options {
  PpdArguments ppds;
  std::vector<std::string> features;
  bool all = false, json = false;
  unsigned jobs = 0;
  Secrets secrets;

  void declare(Flags& flags) {
    flags.add_ppds("PPD", ppds, "Files or folders");
    flags.add("--feature", features, "NAME", "Show this feature and its options");
    flags.add("--all", all, "Show every feature and option");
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

// A driver feature has no item, and neither it nor its options have attributes.
void write_feature(JsonWriter& json, const Model& ppd, std::string_view keyword) {
  const auto write_bare = [&](std::string_view name) {
    json.key("keyword").string(name);
    json.key("attributes").object([] {});
  };
  if (const DriverFeature* driver = find_driver_feature(keyword)) {
    write_bare(keyword);
    json.key("options").objects(options_of(*driver), write_bare);
    return;
  }
  const Feature* feature = ppd.find(keyword);
  json.key("keyword").string(keyword);
  write_attributes(json.key("attributes"), {ppd, feature});
  json.key("options").objects(feature->options, [&](const Option& option) {
    json.key("keyword").string(option.keyword);
    write_attributes(json.key("attributes"), {ppd, feature, &option});
  });
}

std::string as_json(const Model& ppd, std::string_view source) {
  JsonWriter json;
  json.key("source").string(source);
  write_warnings(json, ppd.document().warnings);
  write_attributes(json.key("global"), {ppd});
  json.key("features").objects(all_feature_keywords(ppd), [&](std::string_view keyword) {
    write_feature(json, ppd, keyword);
  });
  return json.finish();
}

Table::Cell origin_cell(const Value& value) {
  return {describe_origin(value), value.origin == Origin::Assumed ? Style::Yellow : Style::Dim};
}

std::string attribute_table_text(const Item& item, std::size_t indent, Secrets secrets = {}) {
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

std::string feature_text(const Model& ppd, const Feature& feature, Secrets secrets) {
  std::string text = "\n" + styled(fmt::format("Feature {}", feature.keyword), Style::Bold) + "\n" +
                     attribute_table_text({ppd, &feature}, 2);
  for (const auto& option : feature.options) {
    text += "\n  " + styled(fmt::format("Option {}", option.keyword), Style::Bold) + "\n" +
            attribute_table_text({ppd, &feature, &option}, 4, secrets);
  }
  return text;
}

std::string feature_summary(const Model& ppd) {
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
    const Value value = initial_option(ppd, feature);
    table.add({{std::string(feature.keyword)},
               {feature.numeric ? "" : "2", Style::Plain, true},
               {describe(value.data, Unit::Plain)},
               origin_cell(value)});
  }
  return "\n" + table.text();
}

std::string as_text(const Model& ppd, std::string_view source, const Options& options) {
  std::string text = styled(source, Style::Bold) + "\n";
  if (options.features.empty() || options.all) text += attribute_table_text({ppd}, 2) + feature_summary(ppd);
  for (const auto& feature : ppd.features()) {
    if (options.all || std::ranges::count(options.features, feature.keyword) > 0)
      text += feature_text(ppd, feature, options.secrets);
  }
  return text;
}

struct Shown {
  std::string output, notes;
  bool failed = false;
};

Shown show_one(const PpdInput& input, const Options& options) {
  try {
    const Model ppd = input.read(options.ppds.reading);
    for (const auto& name : options.features) require_feature(ppd, name);
    return {options.json ? as_json(ppd, input.name) : as_text(ppd, input.name, options),
            folded_warning_lines(ppd.document().warnings)};
  } catch (const std::runtime_error& error) {
    return {options.json ? error_json(input.name, error) : "", error_line(error.what()), true};
  }
}

ExitStatus Options::run() const {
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
  return {"show", "Show the attributes that Windows reads from PPDs", "printer.ppd --feature PageSize",
          declare<Options>};
}

}  // namespace winppd::cli

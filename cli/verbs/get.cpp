#include "cli/lookup.hpp"
#include "cli/output/terminal.hpp"
#include "cli/output/value_output.hpp"
#include "cli/verb.hpp"
#include "filter/text/describe.hpp"

namespace winppd::cli {
namespace {

struct GetVerb {
  PpdArguments ppds;
  std::string feature, option;
  bool raw = false, as_json = false;

  void declare(Flags& flags) {
    flags.add_ppds("ARGUMENTS", ppds, "PPD NAME: the file, and the attribute");
    const Flag of_feature = flags.add("--feature", feature, "NAME", "An attribute of this feature");
    flags.add("--option", option, "NAME", "Look up the attribute on this option of the feature")
        .needs(of_feature);
    flags.add("--raw", raw, "Write the raw bytes that Windows' driver would return")
        .excludes(flags.add_json(as_json));
  }
  [[nodiscard]] ExitStatus run() const;
};

ExitStatus GetVerb::run() const {
  auto inputs = ppds.inputs;
  const auto last_word =
      std::ranges::find(inputs.rbegin(), inputs.rend(), PpdInput::Kind::File, &PpdInput::kind);
  if (inputs.size() < 2 || last_word == inputs.rend())
    throw std::runtime_error("give a PPD and the name of an attribute; see `winppd get --help`");
  const std::string name = last_word->name;
  inputs.erase(std::next(last_word).base());
  const PpdInput input = only_ppd({inputs, ppds.reading, ppds.model});
  const auto model = read_and_warn(input, ppds.reading);
  const Model& ppd = *model;
  Item item{ppd};
  if (!feature.empty()) item.feature = &require_feature(ppd, feature);
  if (item.feature != nullptr && !option.empty()) item.option = &require_option(ppd, *item.feature, option);
  const Attribute& attribute = require_attribute(item, name);
  const Value value = attribute.rule(item, attribute.name);

  if (raw) {
    if (stdout_is_terminal())
      throw std::runtime_error("--raw writes binary data; send it to a file, or through `od -c`");
    print(buffer_of(attribute.name, value).value_or(windows_buffer(value.data)));
  } else if (as_json) {
    JsonWriter json;
    json.key("source").string(input.name);
    json.key("name").string(attribute.name);
    write_value(json, attribute, value);
    print(json.finish());
  } else {
    // A script gets the value alone.
    const auto origin = stdout_is_terminal() ? "  " + styled(describe_origin(value), Style::Dim) : "";
    print(styled(value_text(value.data, attribute.unit)) + origin + "\n");
  }
  return kFine;
}

}  // namespace

Verb get() {
  return {"get", "Print one attribute", "printer.ppd ImageableArea --feature PageSize --option A4",
          declare<GetVerb>};
}

}  // namespace winppd::cli
